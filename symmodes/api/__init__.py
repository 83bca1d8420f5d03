"""All that `import symmodes` gives: the functions, System and the results."""
