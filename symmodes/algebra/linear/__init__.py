"""Fields, and polynomials and matrices over any of them."""
