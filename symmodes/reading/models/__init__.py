"""Models that are not matrices: equations, transfer functions, impulse responses and blocks.

`recognition` tells them from other sources. Equations go through `notation` and `written` (or `symbolic`)
to `roles`, and from there to `linear` or, if they may be nonlinear, to `dynamics`. A `record` keeps the
model beside its matrices, so that a derivation can show and check the way between them.
"""
