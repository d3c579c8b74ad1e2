"""Site lists and tenders: one row for each site, of any operator.

`reading` runs the steps: `column_roles` and `row_roles` say what each column and row is, `sites`
makes a site of a row, and `repeats` finds what is listed twice. `matching` adds meter files.
"""
