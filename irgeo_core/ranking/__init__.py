"""What a ranker is, and the registry of specs."""
