"""The five papers' main claims, and retesting them on a collection. There is a module for each paper."""
