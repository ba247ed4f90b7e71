"""The model ``engelmaier``."""
