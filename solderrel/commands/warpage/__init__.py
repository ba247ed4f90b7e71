"""``solderrel warpage``."""
