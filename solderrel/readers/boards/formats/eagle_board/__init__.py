"""Eagle and Fusion boards in XML: the board as a whole, and its packages."""
