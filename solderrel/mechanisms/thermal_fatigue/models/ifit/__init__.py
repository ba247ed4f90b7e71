"""The model ``iFIT``."""
