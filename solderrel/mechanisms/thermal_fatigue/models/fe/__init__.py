"""The model ``fe``."""
