"""The work order, as a workbook to print."""
