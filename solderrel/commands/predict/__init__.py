"""``solderrel predict``."""
