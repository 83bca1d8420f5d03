"""Text as tokens, and tokens as a tree."""
