"""What the pages of the tariff editor are made of."""
