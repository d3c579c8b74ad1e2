"""Bord Gáis Networks: its form, and its bands in the tariff editor."""
