"""The models, in SI units. Closed-form functions broadcast over NumPy arrays."""
