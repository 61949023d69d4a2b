"""The number type of the closed-form physics."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = Any
"""A float, or a NumPy array that broadcasts with the other arguments.

NumPy's stubs cannot follow a value that may be either through arithmetic, so the alias documents and does not check.
"""

Vector: TypeAlias = NDArray[np.float64]
"""A true array of floats: samples along a curve, or readings."""
