"""The `blend` ranker and its parts."""
