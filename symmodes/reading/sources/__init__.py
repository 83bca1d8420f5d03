"""The kinds of source: matrices, tables, scripts, problem files and Python objects."""
