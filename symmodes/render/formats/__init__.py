"""The spelling of fitted boxes in each format."""
