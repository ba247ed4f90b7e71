"""``solderrel explain``."""
