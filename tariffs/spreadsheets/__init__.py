"""Files that people open in Excel: the quote workbook and site lists."""
