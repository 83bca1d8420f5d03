"""Reads the answer that a user gives.

A text loses its `markup`, is cut into `statements`, and each is taken by its `labels` for one of the
`parts`, a definition, or one of the `sentences`. The `reader` then gives each part the value of its kind,
through `formulas` and `conditions`.

What is not understood is refused, or listed in the verdict as not judged.
"""
