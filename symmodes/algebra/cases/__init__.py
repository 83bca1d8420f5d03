"""What is known about the parameters, and the split of a problem into cases."""
