"""Linear algebra on large matrices, repeated so that the process's start does not count."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy import linalg

from ..compare import same_numbers
from ..suite import Workload

REPEATS = 8


def _workload(
    operation: str, rows: int, cols: int, peer: Callable[[np.ndarray, np.ndarray], float]
) -> Workload:
    def with_numpy() -> float:
        row, col = np.ogrid[:rows, :cols]
        a = ((row + 7) * (col + 3) * 31 + col * col + row % 1009 * (row % 997)) % 10007 / 10007 - 0.5
        b = np.ones((rows, 1))
        return sum(peer(a / (8 + i / 100), b) for i in range(REPEATS))

    arguments: list[str | int] = [operation, rows, cols, REPEATS]
    return Workload({"NumPy": with_numpy}, arguments, same_numbers(1e-6), "large.vsc")


WORKLOADS = {
    "inv": partial(_workload, "inv", 1000, 1000, lambda a, _: linalg.inv(a)[1, 1]),
    "solve": partial(_workload, "solve", 1000, 1000, lambda a, b: linalg.solve(a, b)[1, 0]),
    "fit": partial(_workload, "solve", 10000, 200, lambda a, b: linalg.lstsq(a, b)[0][1, 0]),
    "rank": partial(_workload, "rank", 600, 600, lambda a, _: linalg.matrix_rank(a)),
}
