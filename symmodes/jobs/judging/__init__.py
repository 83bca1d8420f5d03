"""Judges of the parts that several jobs have."""
