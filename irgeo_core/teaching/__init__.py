"""The seminar. Each lesson is written once, and both the app and the exported site show it."""
