"""What one cell, heading or title means. Every step uses these."""
