"""The vocabulary that every package shares: errors, terms, limits and types."""
