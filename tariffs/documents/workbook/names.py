"""The names by which a saved workbook is read back. Changing one needs a new format version."""

WORKBOOK_FORMAT_VERSION = 2

QUOTE, SITES, CHARGES, INPUTS, RATES = "Quote", "Sites", "Charges", "Inputs", "Rates"
BY_SITE, BREAKDOWN, NOTES, STORED = "By site", "Breakdown", "Notes", "Gridquote data"
SHEETS = (QUOTE, BY_SITE, SITES, CHARGES, INPUTS, RATES, BREAKDOWN, NOTES, STORED)
STORED_MARK = "Gridquote keeps this quote's inputs here, to open it again. Do not change them."

NUMBER, SITE, TARIFF, FIGURE, PERIOD = "No.", "Site", "Tariff", "Figure", "Period"
VALUE, UNIT, AS_QUOTED, SITE_TOTAL = "Value", "Unit", "As quoted", "Total before tax"
OPTION, OPTION_NUMBER = "Option", "Option no."
