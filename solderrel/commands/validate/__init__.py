"""``solderrel validate``."""
