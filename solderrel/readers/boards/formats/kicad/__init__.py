"""KiCad boards: the board as a whole, its footprints, and the shapes that both draw."""
