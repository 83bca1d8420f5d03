"""Answer checking and exercise generation."""
