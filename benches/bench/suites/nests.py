"""Textbook loop nests. Each peer makes the same inputs, and has `prange` and its best loop order."""

from collections.abc import Callable
from functools import partial

import numba
import numpy as np
from numba import njit, prange

from ..suite import Workload


@njit(parallel=True)
def _fill(h: int, w: int, s: int) -> np.ndarray:
    m = np.empty((h, w))
    for i in prange(h):
        for j in range(w):
            m[i, j] = np.uint32(i * 31 + j * 17 + i * j * s) % np.uint32(101) / 101.0
    return m


@njit(parallel=True)
def _floyd() -> float:
    n = 900
    d = np.empty((n, n), np.int32)
    for i in prange(n):
        for j in range(n):
            d[i, j] = 0 if i == j else (i * 31 + j * 17 + i * j) % 997 + 1
    for k in range(n):
        through = d[k].copy()
        for i in prange(n):
            row, first = d[i], d[i, k]
            for j in range(n):
                row[j] = min(row[j], np.int32(first + through[j]))
    return float(d.sum())


@njit(parallel=True)
def _gemm() -> float:
    n = 800
    a, b, c = _fill(n, n, 1), _fill(n, n, 2), np.zeros((n, n))
    for i in prange(n):
        for k in range(n):
            left = a[i, k]
            for j in range(n):
                c[i, j] += left * b[k, j]
    return float(c.sum())


def _gemm_by_blas() -> float:
    return float((_fill(800, 800, 1) @ _fill(800, 800, 2)).sum())


@njit(parallel=True)
def _lu() -> float:
    n = 1000
    a = _fill(n, n, 1)
    for i in range(n):
        a[i, i] += n
    for k in range(n):
        pivots = a[k, k + 1 :]
        for i in prange(k + 1, n):
            factor = a[i, k] / a[k, k]
            a[i, k] = factor
            row = a[i, k + 1 :]
            for j in range(row.size):
                row[j] -= factor * pivots[j]
    return float(a.sum())


@njit(parallel=True, fastmath=True, error_model="numpy")
def _gravity() -> float:
    n = 8000
    p = _fill(n, 3, 7)
    x, y, z = p[:, 0].copy(), p[:, 1].copy(), p[:, 2].copy()
    total = 0.0
    for i in prange(n):
        fx = fy = fz = 0.0
        for j in range(n):
            dx, dy, dz = x[j] - x[i], y[j] - y[i], z[j] - z[i]
            r = dx * dx + dy * dy + dz * dz + 0.01
            pull = 1.0 / (r * np.sqrt(r))
            fx += dx * pull
            fy += dy * pull
            fz += dz * pull
        total += fx * fx + fy * fy + fz * fz
    return total


@njit
def _knapsack() -> float:
    items, room = 2000, 10000
    best = np.zeros((items + 1, room + 1), np.int32)
    for i in range(items):
        weight, worth = i * 37 % 91 + 5, i * 53 % 97 + 1
        best[i + 1, :weight] = best[i, :weight]
        row, without, before = best[i + 1, weight:], best[i, weight:], best[i]
        for w in range(row.size):
            row[w] = max(without[w], np.int32(before[w] + worth))
    return float(best[items, room])


@njit(parallel=True, error_model="numpy")
def _columns() -> float:
    n, m = 20000, 500
    x = _fill(n, m, 1)
    centre, squares = np.zeros(m), np.zeros(m)
    for i in range(n):
        for j in range(m):
            centre[j] += x[i, j]
    centre /= n
    for i in range(n):
        for j in range(m):
            squares[j] += (x[i, j] - centre[j]) ** 2
    scale = np.sqrt(squares / n + 1.0)
    for i in prange(n):
        for j in range(m):
            x[i, j] = (x[i, j] - centre[j]) / scale[j]
    return float((x * x).sum())


@njit(parallel=True)
def _cholesky() -> float:
    n = 1000
    a, low = _fill(n, n, 1), np.zeros((n, n))
    for j in range(n):
        d = a[j, j] + n
        for k in range(j):
            d -= low[j, k] * low[j, k]
        low[j, j] = np.sqrt(d)
        for i in prange(j + 1, n):
            s = a[i, j]
            for k in range(j):
                s -= low[i, k] * low[j, k]
            low[i, j] = s / low[j, j]
    x = np.ones(n)
    for i in range(n):
        s = x[i]
        for k in range(i):
            s -= low[i, k] * x[k]
        x[i] = s / low[i, i]
    return float(x.sum())


@njit(parallel=True)
def _distances() -> float:
    n, threads = 10000, numba.get_num_threads()
    p = _fill(n, 2, 7)
    bins = np.zeros((threads, 128), np.int32)
    for thread in prange(threads):
        for i in range(thread, n, threads):
            for j in range(i + 1, n):
                dx, dy = p[i, 0] - p[j, 0], p[i, 1] - p[j, 1]
                bins[thread, int(np.sqrt(dx * dx + dy * dy) * 64.0)] += 1
    return float(bins[:, 20].sum())


@njit(parallel=True)
def _motion() -> float:
    n = 1024
    a, b = _fill(n, n, 1), _fill(n, n, 2)
    total = 0
    for by in prange(1, n // 16 - 1):
        for bx in range(1, n // 16 - 1):
            best, move = 1e300, 0
            for dy in range(-8, 8):
                for dx in range(-8, 8):
                    cost = 0.0
                    for y in range(by * 16, by * 16 + 16):
                        here, there = a[y, bx * 16 :], b[y + dy, bx * 16 + dx :]
                        for x in range(16):
                            cost += abs(here[x] - there[x])
                    if cost < best:
                        best, move = cost, dy * 16 + dx
            total += move
    return float(total)


@njit
def _dither() -> float:
    n = 3000
    m = _fill(n, n, 1)
    for y in range(n):
        for x in range(n):
            old = m[y, x]
            now = 0.0 if old < 0.5 else 1.0
            error = old - now
            m[y, x] = now
            if x + 1 < n:
                m[y, x + 1] += error * 0.4375
            if y + 1 < n:
                if x > 0:
                    m[y + 1, x - 1] += error * 0.1875
                m[y + 1, x] += error * 0.3125
                if x + 1 < n:
                    m[y + 1, x + 1] += error * 0.0625
    return float(m.sum())


@njit(parallel=True)
def _projections() -> float:
    n = 512
    m, sums = _fill(n, n, 1), np.zeros((180, n))
    for a in prange(180):
        c, s = np.cos(a * 0.01745), np.sin(a * 0.01745)
        for t in range(n):
            total = 0.0
            for u in range(n):
                x = int(np.floor((t - 256) * c - (u - 256) * s + 256.5))
                y = int(np.floor((t - 256) * s + (u - 256) * c + 256.5))
                if 0 <= x < n and 0 <= y < n:
                    total += m[y, x]
            sums[a, t] = total
    return float(sums.sum())


@njit
def _edits() -> float:
    n = 5000
    squares = np.arange(n) ** 2
    a, b = squares % 1009 % 4, squares % 997 % 4
    d = np.zeros((n + 1, n + 1), np.int32)
    d[0], d[:, 0] = np.arange(n + 1), np.arange(n + 1)
    for i in range(1, n + 1):
        for j in range(1, n + 1):
            change = 0 if a[i - 1] == b[j - 1] else 1
            d[i, j] = min(d[i - 1, j] + 1, d[i, j - 1] + 1, d[i - 1, j - 1] + change)
    return float(d[n, n])


@njit(parallel=True)
def _nearest() -> float:
    p, q = _fill(2000, 64, 3), _fill(2000, 64, 5).T.copy()
    total = 0.0
    for i in prange(2000):
        d = np.zeros(2000)
        for k in range(64):
            here = p[i, k]
            for j in range(2000):
                d[j] += (here - q[k, j]) ** 2
        total += d.min()
    return total


def _workload(with_numba: Callable[[], float], **others: Callable[[], float]) -> Workload:
    return Workload({"Numba": with_numba, **others})


WORKLOADS = {
    "floyd": partial(_workload, _floyd),
    "gemm": partial(_workload, _gemm, NumPy=_gemm_by_blas),
    "lu": partial(_workload, _lu),
    "gravity": partial(_workload, _gravity),
    "knapsack": partial(_workload, _knapsack),
    "columns": partial(_workload, _columns),
    "cholesky": partial(_workload, _cholesky),
    "distances": partial(_workload, _distances),
    "motion": partial(_workload, _motion),
    "dither": partial(_workload, _dither),
    "projections": partial(_workload, _projections),
    "edits": partial(_workload, _edits),
    "nearest": partial(_workload, _nearest),
}
