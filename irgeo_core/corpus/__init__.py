"""Files in, an indexed collection out."""
