"""Step 5: each reading's start in UTC, and its length."""
