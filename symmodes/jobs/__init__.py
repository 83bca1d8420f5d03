"""A folder for each job. Its `__init__` holds the job's record, and `registry` lists the records."""
