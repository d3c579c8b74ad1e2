"""The quote on paper: PDF, print and preview."""
