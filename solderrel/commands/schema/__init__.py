"""``solderrel schema``."""
