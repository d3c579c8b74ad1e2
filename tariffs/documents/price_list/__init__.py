"""Reading a supplier's price matrix from Excel or CSV."""
