"""``solderrel sweep``."""
