"""Exact fields, polynomials, matrices, roots, closed forms and conditions."""
