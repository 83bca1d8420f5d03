"""Reads the answer that a user gives."""
