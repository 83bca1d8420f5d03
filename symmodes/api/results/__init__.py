"""The result of each job."""
