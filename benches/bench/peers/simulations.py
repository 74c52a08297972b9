"""Simulations in Numba: parallel over rows, and with the statements of a step fused where they can be."""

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


@njit(parallel=True, fastmath=True)
def _react(now: np.ndarray, after: np.ndarray) -> None:
    """Each holds both fields, with a row and a column to spare on every side."""
    for i in prange(1, now.shape[1] - 1):
        u, u_up, u_down, u_out = now[0, i], now[0, i - 1], now[0, i + 1], after[0, i]
        v, v_up, v_down, v_out = now[1, i], now[1, i - 1], now[1, i + 1], after[1, i]
        for j in range(len(u) - 2):
            a, b = u[j + 1], v[j + 1]
            u_round = u_up[j + 1] + u_down[j + 1] + u[j] + u[j + 2]
            v_round = v_up[j + 1] + v_down[j + 1] + v[j] + v[j + 2]
            u_out[j + 1] = a + 0.16 * (u_round - 4 * a) - a * b * b + 0.035 * (1 - a)
            v_out[j + 1] = b + 0.08 * (v_round - 4 * b) + a * b * b - 0.1 * b
        u_out[0], u_out[-1], v_out[0], v_out[-1] = u_out[-2], u_out[1], v_out[-2], v_out[1]


def reaction(n: int, steps: int) -> float:
    now = np.stack([np.ones((n + 2, n + 2)), np.full((n + 2, n + 2), 0.01)])
    seed = slice(n // 3 + 1, n // 2 + 1)
    now[0, seed, seed], now[1, seed, seed] = 0.5, 0.25
    after = np.empty_like(now)
    for _ in range(steps):
        now[:, 0], now[:, -1] = now[:, -2], now[:, 1]
        _react(now, after)
        now, after = after, now
    return float(now[1, 1:-1, 1:-1].sum())


@njit(parallel=True, fastmath=True)
def _conduct(now: np.ndarray, after: np.ndarray) -> None:
    for i in prange(1, len(now) - 1):
        up, here, down, out = now[i - 1], now[i], now[i + 1], after[i]
        for j in range(len(here) - 2):
            out[j + 1] = 0.2 * (up[j + 1] + down[j + 1] + here[j] + here[j + 1] + here[j + 2])
        out[0], out[-1] = out[1], out[-2]


def plate(n: int, steps: int) -> float:
    now, after = np.full((n, n), 20.0), np.empty((n, n))
    for _ in range(steps):
        _conduct(now, after)
        after[0], after[-1] = 100, after[-2]
        now, after = after, now
    return float(now.mean())


@njit(parallel=True, fastmath=True)
def ripples(n: int) -> float:
    total = 0.0
    for i in prange(n):
        for j in range(n):
            x, y = j / 100, i / 100
            r = (1 + x * x + y * y) ** 0.4
            total += np.exp(-0.1 * r) * np.sin(3 * r) * np.cos(x * y) + np.log(r)
    return total
