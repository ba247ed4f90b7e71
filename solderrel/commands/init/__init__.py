"""``solderrel init``."""
