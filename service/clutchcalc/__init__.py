"""Ball-type safety and overrunning clutches, calculated."""

__version__ = "0.1.0"
