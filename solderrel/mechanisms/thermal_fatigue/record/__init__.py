"""Life models beside measured lives."""
