"""Numba, with parallel loops. OpenCV reads and writes its files."""

from pathlib import Path

import cv2
import numba
import numpy as np
from numba import njit, prange

from ..inputs import HEAT_STEPS, LIFE_STEPS, MANDELBROT_SIZE, read, read_grey, write


@njit(parallel=True)
def _edge(flat: np.ndarray, result: np.ndarray) -> None:
    """Channels stay interleaved. The outermost pixels are left as they are."""
    for i in prange(1, flat.shape[0] - 1):
        up, here, down, out = flat[i - 1], flat[i], flat[i + 1], result[i]
        for j in range(flat.shape[1] - 6):
            ring = up[j] + up[j + 3] + up[j + 6] + here[j] + here[j + 6] + down[j] + down[j + 3] + down[j + 6]
            out[j + 3] = min(max(np.int16(8 * np.int16(here[j + 3]) - np.int16(ring)), 0), 255)


@njit(parallel=True)
def _threshold(grey: np.ndarray) -> None:
    for i in prange(grey.shape[0]):
        for j in range(grey.shape[1]):
            grey[i, j] = 255 if grey[i, j] > 127 else 0


@njit(parallel=True)
def _life(now: np.ndarray, after: np.ndarray) -> None:
    for i in prange(now.shape[0] - 2):
        up, here, down, out = now[i], now[i + 1], now[i + 2], after[i + 1]
        for j in range(now.shape[1] - 2):
            count = np.uint8(
                up[j] + up[j + 1] + up[j + 2] + here[j] + here[j + 2] + down[j] + down[j + 1] + down[j + 2]
            )
            out[j + 1] = np.uint8(count | here[j + 1]) == 3


@njit(parallel=True, fastmath=True)
def _heat(now: np.ndarray, after: np.ndarray) -> None:
    for i in prange(now.shape[0] - 2):
        up, here, down, out = now[i], now[i + 1], now[i + 2], after[i + 1]
        for j in range(now.shape[1] - 2):
            out[j + 1] = np.float32(0.2) * (here[j + 1] + up[j + 1] + down[j + 1] + here[j] + here[j + 2])


@njit(parallel=True)
def _mandelbrot(counts: np.ndarray) -> None:
    size = counts.shape[0]
    for i in prange(size):
        for j in range(size):
            cx, cy = 3.0 * j / size - 2.0, 3.0 * i / size - 1.5
            x, y, n = 0.0, 0.0, 0
            while n < 255 and x * x + y * y <= 4.0:
                x, y, n = x * x - y * y + cx, 2.0 * x * y + cy, n + 1
            counts[i, j] = n


def edge(source: Path, target: Path) -> None:
    photo = read(source)
    result = np.zeros_like(photo)
    _edge(photo.reshape(len(photo), -1), result.reshape(len(photo), -1))
    write(target, result)


def threshold(source: Path, target: Path) -> None:
    grey = read_grey(source)
    _threshold(grey)
    write(target, grey)


def life(source: Path, target: Path) -> None:
    now = np.pad((read_grey(source) > 127).astype(np.uint8), 1)
    after = np.empty_like(now)
    for _ in range(LIFE_STEPS):
        now[0], now[-1] = now[-2], now[1]
        now[:, 0], now[:, -1] = now[:, -2], now[:, 1]
        _life(now, after)
        now, after = after, now
    write(target, now[1:-1, 1:-1] * 255)


def heat(source: Path, target: Path) -> None:
    now = np.pad(read_grey(source).astype(np.float32), 1)
    after = np.empty_like(now)
    for _ in range(HEAT_STEPS):
        now[0], now[-1] = now[1], now[-2]
        now[:, 0], now[:, -1] = now[:, 1], now[:, -2]
        _heat(now, after)
        now, after = after, now
    write(target, cv2.convertScaleAbs(now[1:-1, 1:-1]))


def mandelbrot(_source: Path, target: Path) -> None:
    counts = np.empty((MANDELBROT_SIZE, MANDELBROT_SIZE), np.uint8)
    with numba.parallel_chunksize(8):
        _mandelbrot(counts)
    write(target, counts)
