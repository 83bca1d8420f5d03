"""What place and observer share. An observer gain is the transposed feedback gain of (Aᵀ, Cᵀ)."""
