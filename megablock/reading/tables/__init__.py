"""Turns a file of any supported kind into sheets of cells, and finds the table in a sheet."""
