"""``solderrel fit``."""
