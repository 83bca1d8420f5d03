"""Text, files and foreign objects, read into exact problems. Nothing here evaluates users' text."""
