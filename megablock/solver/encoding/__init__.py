"""The solver's door: metres and dates become integer arrays, and positions a plan again."""
