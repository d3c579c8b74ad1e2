"""British electricity in the window."""
