"""``solderrel import``."""
