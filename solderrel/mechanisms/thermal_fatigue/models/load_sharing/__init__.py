"""The model ``load-sharing``."""
