"""Documents as text, LaTeX, Markdown, HTML and JSON. Knows steps, not linear algebra.

A Section becomes an outline whose mathematics is a tree of `boxes`. `fitting` fits that tree to a
width, and each of the `formats` only spells and measures it.
"""
