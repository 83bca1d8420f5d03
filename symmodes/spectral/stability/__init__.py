"""Where eigenvalues lie against the stability boundary."""
