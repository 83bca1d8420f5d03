"""Numbers as balls, whose radius is a proof."""
