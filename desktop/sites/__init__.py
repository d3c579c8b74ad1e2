"""The open quote on screen: its sites, the form of the one in view, and its price."""
