"""The form for any network that has a rate card."""
