"""Plans and lists out: CSV, workbook and report."""
