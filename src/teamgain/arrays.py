"""The types of the NumPy arrays that the package passes around."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
# Unsigned, so that compiled code skips the test for a negative index.
Index = NDArray[np.uint32]
Words = NDArray[np.uint64]
