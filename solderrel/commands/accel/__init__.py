"""``solderrel accel``."""
