"""``solderrel solder``."""
