"""Solder joints that crack from temperature cycling."""
