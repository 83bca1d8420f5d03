"""A tree as exact values."""
