"""Polynomials, chain tables, modal matrices, e^{At} and A^k of one square matrix."""
