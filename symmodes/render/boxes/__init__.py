"""Formulas as the boxes that all formats share."""
