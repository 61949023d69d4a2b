"""One module for each calculation: its request, result, example, unit conversion and checks."""
