"""The targets of scripts/fuzz, and their seeds."""
