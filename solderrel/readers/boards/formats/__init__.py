"""One reader for each board format. They keep facts, and judge nothing."""
