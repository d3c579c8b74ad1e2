"""The price of the site in view."""
