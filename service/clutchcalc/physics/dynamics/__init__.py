"""The drive train in a jam."""
