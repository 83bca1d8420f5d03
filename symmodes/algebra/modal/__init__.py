"""Closed forms: sums of modes, their roots, their expressions and their values."""
