"""A broadcast, a masked update and a stepped slice of 4096x4096 doubles, beside NumPy's.

Each is repeated so that the process's start does not count, and NumPy reuses its buffers.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..compare import same_numbers
from ..suite import Workload

SIDE = 4096
REPEATS = 40


def _broadcast(x: np.ndarray) -> float:
    y = np.empty_like(x)
    total = 0.0
    for k in range(REPEATS):
        np.subtract(x, x[k, :], out=y)
        total += y[k + 1, k]
    return total


def _masked(x: np.ndarray) -> float:
    mask = np.empty(x.shape, bool)
    total = 0.0
    for k in range(REPEATS):
        limit = 1 - (k + 1) / 100
        # Faster than `x[x > limit] = limit`.
        np.putmask(x, np.greater(x, limit, out=mask), limit)
        total += x[k + 1, 100]
    return total


def _stepped(x: np.ndarray) -> float:
    y = np.empty((SIDE // 2, SIDE))
    total = 0.0
    for k in range(REPEATS):
        np.copyto(y, x[k % 2 :: 2, ::-1])
        total += y[k + 1, k]
    return total


def _workload(form: str, peer: Callable[[np.ndarray], float]) -> Workload:
    def with_numpy() -> float:
        along = np.arange(SIDE, dtype=np.int32)
        return peer((along[:, None] + 7) * (along + 3) % 101 / 101)

    arguments: list[str | int] = [form, SIDE, REPEATS]
    return Workload({"NumPy": with_numpy}, arguments, same_numbers(1e-9), "forms.vsc")


WORKLOADS = {
    "broadcast": partial(_workload, "broadcast", _broadcast),
    "masked": partial(_workload, "masked", _masked),
    "stepped": partial(_workload, "stepped", _stepped),
}
