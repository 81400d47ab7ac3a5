"""Searches from a planner's plan that count moves and have fixed seeds, for what-ifs."""
