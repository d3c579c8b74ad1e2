"""Gridquote's calculation core. Programs use `tariffs.api`; every other module is internal."""

__version__ = "1.1.0"
__all__ = ["__version__"]
