"""``solderrel simulate``."""
