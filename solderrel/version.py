"""The program's version, and that of the files it reads and writes."""

__version__ = "0.2.0"
FORMAT = 1
