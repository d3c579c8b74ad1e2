"""The table of all the sites of a quote."""
