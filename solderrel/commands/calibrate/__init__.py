"""``solderrel calibrate``."""
