"""`calibration`: the inputs that make a calculation agree with measured torques."""
