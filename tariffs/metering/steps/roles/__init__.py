"""Step 3: a role for every row and column of the table."""
