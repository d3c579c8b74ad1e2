"""Steps 4 and 5 for each layout, which knows where its times are."""
