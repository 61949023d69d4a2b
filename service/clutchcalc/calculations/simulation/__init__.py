"""The one layer that makes and judges every run of a machine, with any kind of limiter."""
