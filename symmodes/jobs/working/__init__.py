"""Steps that jobs share."""
