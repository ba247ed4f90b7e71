"""The model ``hsieh-wlcsp``."""
