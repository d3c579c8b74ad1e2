"""The Savings page, the ranked list for a quote, and the invoice check."""
