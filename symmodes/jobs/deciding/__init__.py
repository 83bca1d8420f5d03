"""What controllability, observability and stability share: one verdict for all parameter values."""
