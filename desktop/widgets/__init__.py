"""Controls and the theme. They know no operator and no quote."""
