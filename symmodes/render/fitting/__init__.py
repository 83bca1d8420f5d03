"""Boxes, fitted to a width."""
