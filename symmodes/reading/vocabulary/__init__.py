"""The letters, numerals, names and functions that a text may use."""
