"""Site lists: one row for each site, of any operator."""
