"""The plot style, and the pictures that several commands draw."""
