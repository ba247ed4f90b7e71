"""``solderrel advise``."""
