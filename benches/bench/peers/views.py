"""The programs of the suite `views` for Numba: in scalars, in a good order, parallel where they can be."""

import numpy as np
from numba import njit, prange


@njit(parallel=True)
def fill(h: int, w: int, s: int) -> np.ndarray:
    m = np.empty((h, w))
    for i in prange(h):
        for j in range(w):
            m[i, j] = ((i * 31 + j * 17 + i * j * s) % 101) / 101.0
    return m


@njit(parallel=True, error_model="numpy")
def rows() -> float:
    n = 500
    p, v = fill(n, 3, 7), np.zeros((n, 3))
    for _ in range(20):
        for i in prange(n):
            vx, vy, vz = v[i, 0], v[i, 1], v[i, 2]
            for j in range(n):
                x, y, z = p[j, 0] - p[i, 0], p[j, 1] - p[i, 1], p[j, 2] - p[i, 2]
                r = x * x + y * y + z * z + 0.01
                cube = r * np.sqrt(r)
                vx += 0.0001 * x / cube
                vy += 0.0001 * y / cube
                vz += 0.0001 * z / cube
            v[i, 0], v[i, 1], v[i, 2] = vx, vy, vz
        p += 0.001 * v
    return (p * p).sum()


@njit
def kalman() -> float:
    f, p, q, fp = np.eye(4), np.eye(4), 0.01 * np.eye(4), np.empty((4, 4))
    f[0, 2] = f[1, 3] = 0.1
    for _ in range(1000000):
        for i in range(4):
            for j in range(4):
                fp[i, j] = f[i, 0] * p[0, j] + f[i, 1] * p[1, j] + f[i, 2] * p[2, j] + f[i, 3] * p[3, j]
        for i in range(4):
            for j in range(4):
                s = fp[i, 0] * f[j, 0] + fp[i, 1] * f[j, 1] + fp[i, 2] * f[j, 2] + fp[i, 3] * f[j, 3]
                p[i, j] = 0.9 * s + q[i, j]
    return p.sum()


@njit(parallel=True, error_model="numpy")
def standardise(n: int, m: int) -> float:
    x, mean, scale = fill(n, m, 1), np.zeros(m), np.zeros(m)
    for i in range(n):
        for j in range(m):
            mean[j] += x[i, j]
    mean /= n
    for i in range(n):
        for j in range(m):
            scale[j] += (x[i, j] - mean[j]) ** 2
    scale = np.sqrt(scale / n + 1.0)
    for i in prange(n):
        for j in range(m):
            x[i, j] = (x[i, j] - mean[j]) / scale[j]
    return (x * x).sum()


@njit(parallel=True, error_model="numpy")
def elimination(n: int) -> float:
    a = fill(n, n, 1) + n * np.eye(n)
    for k in range(n):
        for i in prange(k + 1, n):
            factor, row, pivot = a[i, k] / a[k, k], a[i, k:], a[k, k:]
            for j in range(len(row)):
                row[j] -= factor * pivot[j]
    return a.sum()


@njit(inline="always")
def _slope(a: float, b: float, c: float) -> tuple[float, float, float]:
    return b, (1.0 - a * a) * b - a, a - c


@njit
def ode() -> float:
    a, b, c, h = 1.0, 0.0, 0.0, 0.0001
    for _ in range(2000000):
        k1 = _slope(a, b, c)
        k2 = _slope(a + h / 2 * k1[0], b + h / 2 * k1[1], c + h / 2 * k1[2])
        k3 = _slope(a + h / 2 * k2[0], b + h / 2 * k2[1], c + h / 2 * k2[2])
        k4 = _slope(a + h * k3[0], b + h * k3[1], c + h * k3[2])
        a += h / 6 * (k1[0] + 2 * k2[0] + 2 * k3[0] + k4[0])
        b += h / 6 * (k1[1] + 2 * k2[1] + 2 * k3[1] + k4[1])
        c += h / 6 * (k1[2] + 2 * k2[2] + 2 * k3[2] + k4[2])
    return a + b + c


@njit(parallel=True, error_model="numpy")
def kmeans(n: int, width: int, k: int) -> float:
    x, labels = fill(n, width, 3), np.empty(n, np.int32)
    centres = x[:k].copy()
    for _ in range(10):
        for i in prange(n):
            best, least = 0, 1e300
            for c in range(k):
                d = 0.0
                for j in range(width):
                    d += (x[i, j] - centres[c, j]) ** 2
                if d < least:
                    best, least = c, d
            labels[i] = best
        sums, counts = np.zeros((k, width)), np.zeros(k)
        for i in range(n):
            counts[labels[i]] += 1.0
            for j in range(width):
                sums[labels[i], j] += x[i, j]
        for c in range(k):
            for j in range(width):
                centres[c, j] = sums[c, j] / max(counts[c], 1.0)
    return centres.sum()


@njit(parallel=True)
def blocks(red: np.ndarray, green: np.ndarray) -> int:
    h, w = red.shape
    total = 0
    for row in prange(1, (h - 17) // 16):
        y = 16 * row
        for x in range(16, w - 32, 16):
            best = 1 << 30
            for dy in range(-7, 8):
                for dx in range(-7, 8):
                    cost = np.int32(0)
                    for i in range(16):
                        a, b = red[y + i, x:], green[y + dy + i, x + dx :]
                        for j in range(16):
                            cost = np.int32(cost + abs(np.int32(np.int32(a[j]) - np.int32(b[j]))))
                    best = min(best, int(cost))
            total += best
    return total


@njit(parallel=True, error_model="numpy")
def warp(m: np.ndarray, view: np.ndarray) -> float:
    h, w = m.shape
    out = np.zeros((h, w))
    for row in prange(h):
        for col in range(w):
            z = view[2, 0] * col + view[2, 1] * row + view[2, 2]
            x = (view[0, 0] * col + view[0, 1] * row + view[0, 2]) / z
            y = (view[1, 0] * col + view[1, 1] * row + view[1, 2]) / z
            i, j = int(np.floor(y)), int(np.floor(x))
            if 0 <= i < h - 1 and 0 <= j < w - 1:
                a, b = y - i, x - j
                top, bottom = (1 - b) * m[i, j] + b * m[i, j + 1], (1 - b) * m[i + 1, j] + b * m[i + 1, j + 1]
                out[row, col] = (1 - a) * top + a * bottom
    return out.mean()


@njit(parallel=True, error_model="numpy", fastmath=True)
def orthogonalise(n: int, width: int) -> float:
    q = fill(n, width, 5)
    for i in range(min(n, width)):
        q[i, i] += 9.0
    for i in range(n):
        unit = q[i]
        unit /= np.sqrt((unit * unit).sum())
        for j in prange(i + 1, n):
            row, along = q[j], 0.0
            for k in range(width):
                along += unit[k] * row[k]
            for k in range(width):
                row[k] -= along * unit[k]
    return q.sum()


@njit(error_model="numpy")
def tracker(steps: int) -> float:
    f = np.array([[1.0, 0.1, 0.005], [0.0, 1.0, 0.1], [0.0, 0.0, 1.0]])
    p, fp, a, b, c = np.eye(3), np.empty((3, 3)), 0.0, 0.0, 0.0
    for t in range(steps):
        a, b = a + 0.1 * b + 0.005 * c, b + 0.1 * c
        for i in range(3):
            for j in range(3):
                fp[i, j] = f[i, 0] * p[0, j] + f[i, 1] * p[1, j] + f[i, 2] * p[2, j]
        for i in range(3):
            for j in range(3):
                p[i, j] = fp[i, 0] * f[j, 0] + fp[i, 1] * f[j, 1] + fp[i, 2] * f[j, 2]
            p[i, i] += 0.01
        s, surprise = p[0, 0] + 0.5, t % 17 - a
        gain = (p[0, 0] / s, p[1, 0] / s, p[2, 0] / s)
        a, b, c = a + gain[0] * surprise, b + gain[1] * surprise, c + gain[2] * surprise
        for j in range(3):
            top = p[0, j]
            for i in range(3):
                p[i, j] -= gain[i] * top
    return a + b + c + p.sum()


@njit(parallel=True, fastmath=True)
def neighbours(n: int, width: int) -> float:
    x, nearest = fill(n, width, 2), np.empty(n)
    for i in range(n):
        x[i, i % width] += i / 1000.0
    for i in prange(n):
        best = 1e300
        for j in range(n):
            distance = 0.0
            for k in range(width):
                distance += abs(x[i, k] - x[j, k])
            if j != i:
                best = min(best, distance)
        nearest[i] = best
    return nearest.sum()


@njit(error_model="numpy", fastmath=True)
def descent(n: int, width: int) -> float:
    x, weights = fill(n, width, 4) - 0.5, np.zeros(width)
    for _ in range(40):
        for i in range(n):
            score = 0.0
            for k in range(width):
                score += weights[k] * x[i, k]
            step = 0.01 * ((1.0 if x[i, 0] > 0.0 else 0.0) - 1.0 / (1.0 + np.exp(-score)))
            for k in range(width):
                weights[k] += step * x[i, k]
    return weights.sum()


@njit(parallel=True)
def mesh(n: int) -> float:
    p, area = fill(n, 3, 6), 0.0
    turn = np.array([[0.8, -0.6, 0.0], [0.6, 0.8, 0.0], [0.0, 0.0, 1.001]])
    for _ in range(100):
        for i in prange(n):
            x, y, z = p[i, 0], p[i, 1], p[i, 2]
            for j in range(3):
                p[i, j] = x * turn[0, j] + y * turn[1, j] + z * turn[2, j]
        for i in prange(2, n):
            a, b, c = p[i - 1, 0] - p[i, 0], p[i - 1, 1] - p[i, 1], p[i - 1, 2] - p[i, 2]
            x, y, z = p[i - 2, 0] - p[i, 0], p[i - 2, 1] - p[i, 1], p[i - 2, 2] - p[i, 2]
            area += np.sqrt((b * z - c * y) ** 2 + (c * x - a * z) ** 2 + (a * y - b * x) ** 2) / 2.0
    return area
