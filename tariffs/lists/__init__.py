"""Lists that people keep in spreadsheets, such as sites or prices.

`tables` finds the headings and rows; `columns` gives each column its field, or a question;
`layouts` holds the user's answers, and remembers them for the next list with those headings.
"""
