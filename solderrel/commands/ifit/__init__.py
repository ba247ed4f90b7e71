"""``solderrel iFIT``."""
