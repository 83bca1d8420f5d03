"""What one square matrix determines: polynomials, chain tables, modal matrices, e^{At} and A^k.

`spectrum`, `chains` and `basis` compute. The `*_steps` and `by_*` modules derive the same things on
a `Sheet`, by the methods of the courses. `polynomials`, `jordan` and `transition` join the two
into a Solution for each job.
"""
