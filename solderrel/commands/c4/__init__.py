"""``solderrel c4``."""
