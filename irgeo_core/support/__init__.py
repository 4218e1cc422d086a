"""What every layer may use: arrays, errors, escaping, memory and files."""
