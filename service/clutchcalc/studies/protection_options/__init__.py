"""`protection-options`: every way to protect a machine, at every place, side by side."""
