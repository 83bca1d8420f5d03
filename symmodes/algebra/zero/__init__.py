"""The exact zero test, and the decimals that rest on it."""
