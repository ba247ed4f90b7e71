"""What a package's name says: its standard outline, its size code and its dimensions."""
