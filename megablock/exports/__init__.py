"""Files: CSV, workbook, report and look-ahead."""
