"""British electricity: distribution (DUoS) and transmission (TNUoS) use of system."""
