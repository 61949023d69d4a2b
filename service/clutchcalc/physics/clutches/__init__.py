"""One module for each type of clutch."""
