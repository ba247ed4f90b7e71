"""``solderrel cost``."""
