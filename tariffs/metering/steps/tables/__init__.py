"""Step 2: the table on a sheet, under its headings."""
