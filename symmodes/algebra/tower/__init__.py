"""The field that surds, parameters and their functions generate."""
