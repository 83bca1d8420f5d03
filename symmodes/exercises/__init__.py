"""The worked examples, and exercises that are generated and marked."""
