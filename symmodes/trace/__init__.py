"""Derivations as data: formulas, the claims made of them, steps, and their verification."""
