"""What a customer receives, and the spreadsheets of sites that they send."""
