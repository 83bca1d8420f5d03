"""What judges share: the examiner, rounding and verdicts."""
