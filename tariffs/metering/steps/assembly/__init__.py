"""Step 6: one site's half-hours, gas days or bills."""
