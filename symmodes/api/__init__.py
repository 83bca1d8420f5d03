"""The public functions, System and the result objects.

`intake` reads arguments into a `problem`; an `outcome` is that problem solved, case by case; `results`
and `derivation` are its public face.
"""
