"""NumPy's BLAS."""

from pathlib import Path

import cv2
import numpy as np

from ..inputs import PRODUCTS, read_grey, write


def products(source: Path, target: Path) -> None:
    # Single precision gives the same picture, and is twice as fast.
    picture = read_grey(source).astype(np.float32)
    size = len(picture)
    mixer = 0.9 * np.eye(size, dtype=np.float32) + picture * np.float32(0.1 / picture.mean() / size)
    for _ in range(PRODUCTS):
        picture = picture @ mixer
    write(target, cv2.convertScaleAbs(picture))
