"""`tolerance`: what the scatter of the inputs does to the outputs."""
