"""Checks the claims of a derivation."""
