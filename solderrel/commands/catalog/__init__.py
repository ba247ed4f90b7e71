"""``solderrel catalog``."""
