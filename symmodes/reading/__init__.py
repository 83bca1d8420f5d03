"""Text, files and foreign objects, read into exact problems. Nothing here evaluates users' text.

Text goes through `syntax` to a tree, and through `meaning` to SymPy values within `limits`. `sources`
tells what kind of text or object it is. `reader` is the door to all that, and `intake` makes a `problem`.
"""
