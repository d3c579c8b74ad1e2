"""Step 4: each register's readings in kWh, checked against what the file says of itself."""
