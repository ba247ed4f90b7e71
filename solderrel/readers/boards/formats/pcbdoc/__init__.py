"""Altium boards: their records, primitives, layers and components."""
