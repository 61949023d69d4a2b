"""Charts and sketches, drawn from a result alone."""
