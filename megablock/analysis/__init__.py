"""What one plan means: key figures, reasons, changes, and what-ifs."""
