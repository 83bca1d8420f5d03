"""SymPy expressions: the symbols that all layers share, and ways to build expressions directly."""
