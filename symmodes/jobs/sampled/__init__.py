"""Jobs on a sampled system, worked from the continuous system and the period.

The entries of e^{AT} are sums over the roots of A's polynomial, and a field that holds them all is far
too large. But the eigenvalues are e^{λT}, the k-th power is e^{AkT}, and a held step gives the samples
of the continuous step response. Every other input is a sum of steps. So all that is needed is the
residues of the continuous system, one root at a time.
"""
