"""Sweeps, tolerances, design search and calibration, each written once against the catalogue."""
