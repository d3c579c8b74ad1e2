"""What only the tariff editor needs."""
