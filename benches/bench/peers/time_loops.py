"""Time loops in Numba: parallel over rows, and with the statements of a step fused where they can be."""

import numpy as np
from numba import njit, prange


@njit(parallel=True, fastmath=True)
def fdtd(n: int, steps: int) -> float:
    ex, ey, hz = np.empty((n, n)), np.empty((n, n)), np.empty((n, n))
    for i in prange(n):
        for j in range(n):
            ex[i, j] = (i * 31 + j * 17 + i * j) % 101 / 101
            ey[i, j] = (i * 31 + j * 17 + i * j * 2) % 101 / 101
            hz[i, j] = (i * 31 + j * 17 + i * j * 3) % 101 / 101
    for t in range(steps):
        for i in prange(n):
            x, y, here, up = ex[i], ey[i], hz[i], hz[max(i - 1, 0)]
            for j in range(n):
                y[j] = y[j] - 0.5 * (here[j] - up[j]) if i > 0 else t
            for j in range(n - 1):
                x[j + 1] -= 0.5 * (here[j + 1] - here[j])
        for i in prange(n - 1):
            x, y, below, here = ex[i], ey[i], ey[i + 1], hz[i]
            for j in range(n - 1):
                here[j] -= 0.7 * (x[j + 1] - x[j] + below[j] - y[j])
    return float(np.sum(hz * hz))


@njit(parallel=True, fastmath=True)
def _wave_step(before: np.ndarray, now: np.ndarray) -> None:
    """The new values replace the oldest."""
    for i in prange(1, len(now) - 1):
        up, here, down, out = now[i - 1], now[i], now[i + 1], before[i]
        for j in range(len(here) - 2):
            around = up[j + 1] + down[j + 1] + here[j] + here[j + 2]
            out[j + 1] = here[j + 1] - out[j + 1] + 0.25 * around


def wave(n: int, steps: int) -> float:
    before, now = np.zeros((n, n)), np.zeros((n, n))
    for t in range(steps):
        _wave_step(before, now)
        before[n // 2, n // 2] += np.sin(0.1 * t)
        before, now = now, before
    return float(np.vdot(now, now))


@njit(parallel=True, fastmath=True)
def _jacobi_step(now: np.ndarray, after: np.ndarray, tolerance: float) -> int:
    """Counts the large changes, since a count vectorises and a maximum does not."""
    large = 0
    for i in prange(1, len(now) - 1):
        up, here, down, out = now[i - 1], now[i], now[i + 1], after[i]
        in_row = 0
        for j in range(len(here) - 2):
            value = 0.25 * (up[j + 1] + down[j + 1] + here[j] + here[j + 2])
            in_row += abs(value - here[j + 1]) > tolerance
            out[j + 1] = value
        large += in_row
    return large


def jacobi(n: int, tolerance: float) -> tuple[int, float]:
    now = np.zeros((n, n))
    now[0] = 100
    after, steps, large = now.copy(), 0, 1
    while large:
        large = _jacobi_step(now, after, tolerance)
        now, after, steps = after, now, steps + 1
    return steps, float(now.sum())
