"""Steel, which every part is made of unless a request says otherwise."""

STEEL_DENSITY = 7850.0  # kg/m³
STEEL_MODULUS = 210e9  # Pa
STEEL_POISSON_RATIO = 0.3
