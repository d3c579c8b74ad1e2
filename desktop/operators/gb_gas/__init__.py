"""The British gas networks in the window."""
