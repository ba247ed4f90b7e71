"""``solderrel profile``."""
