"""The public functions, System and the result objects, which join the layers below."""
