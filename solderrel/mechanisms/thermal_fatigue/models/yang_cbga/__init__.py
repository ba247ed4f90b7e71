"""The model ``yang-cbga``."""
