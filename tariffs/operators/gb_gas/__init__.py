"""British gas distribution."""
