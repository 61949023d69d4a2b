"""Test rigs and the statistics of their readings."""
