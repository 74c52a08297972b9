"""NumPy's BLAS."""

from pathlib import Path

import cv2
import numpy as np

from ..inputs import PRODUCTS, read_grey, write


def products(source: Path, target: Path) -> float:
    """Its result is a number, which single precision would change."""
    matrix = read_grey(source).astype(np.float64)
    size = len(matrix)
    mixer = 0.9 * np.eye(size) + matrix * (0.1 / matrix.mean() / size)
    for _ in range(PRODUCTS):
        matrix = matrix @ mixer
    write(target, cv2.convertScaleAbs(matrix))
    return float(matrix.sum())
