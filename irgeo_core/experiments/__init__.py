"""Running, comparing and tuning rankers."""
