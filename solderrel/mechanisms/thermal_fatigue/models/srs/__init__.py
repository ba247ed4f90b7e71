"""The model ``srs``."""
