"""A complete search for a plan that outsources nothing."""
