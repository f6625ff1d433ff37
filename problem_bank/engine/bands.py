"""Power laws whose constants are tabulated by Reynolds or Rayleigh number."""

import math
from bisect import bisect_right
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Bands:
    """Rows of (C, m) for C·x^m. Each boundary is where the next row starts."""

    boundaries: tuple[float, ...]
    rows: tuple[tuple[float, float], ...]

    def __call__(self, x: float, shift: int = 0) -> float:
        """C·x^m from x's row, or `shift` rows on. Off the table the nearest row serves."""
        row = bisect_right(self.boundaries, x) + shift
        C, m = self.rows[min(max(row, 0), len(self.boundaries))]
        return C * math.pow(x, m)
