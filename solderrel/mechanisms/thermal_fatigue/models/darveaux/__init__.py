"""The model ``darveaux``."""
