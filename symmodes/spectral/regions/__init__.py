"""Sets of parameter values, so that one verdict can speak for all of them."""
