"""The release's number. It stands apart so that the modules behind the root's names need not import the root."""

__version__ = "0.3.0"
