"""``solderrel qualify``."""
