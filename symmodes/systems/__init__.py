"""Responses, modes, transfer matrices, sampling and structure of state-space systems."""
