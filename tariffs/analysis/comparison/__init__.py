"""Setting prices against each other: alternatives, revisions, repricing and resettlement."""
