"""The pictures that the workloads read, and the settings that all contestants share."""

from pathlib import Path

import cv2
import numpy as np

from .measure import ROOT, WORK

LIFE_STEPS = 300
HEAT_STEPS = 300
MANDELBROT_SIZE = 4096
PRODUCTS = 16
EDGES = np.array([[-1, -1, -1], [-1, 8, -1], [-1, -1, -1]], np.float32)
BLUR = np.array(
    [[1, 4, 7, 4, 1], [4, 16, 26, 16, 4], [7, 26, 41, 26, 7], [4, 16, 26, 16, 4], [1, 4, 7, 4, 1]],
    np.float32,
)


def read(path: Path, flags: int = cv2.IMREAD_COLOR) -> np.ndarray:
    pixels = cv2.imread(str(path), flags)
    if pixels is None:
        raise ValueError(f"cannot read {path}")
    return pixels


def read_grey(path: Path) -> np.ndarray:
    return read(path, cv2.IMREAD_GRAYSCALE)


def write(path: Path, pixels: np.ndarray) -> None:
    """JPEG is at quality 95, as ours is."""
    cv2.imwrite(str(path), pixels)


def tiled(name: str, rows: int, cols: int, grey: bool = False) -> Path:
    """The sample photo, mirrored to size. Enlarging it would make it too easy to compress."""
    path = WORK / name
    photo = read(ROOT / "examples" / "coffee.jpg")[1:, 1:]
    margins = ((0, max(rows - photo.shape[0], 0)), (0, max(cols - photo.shape[1], 0)), (0, 0))
    pixels = np.pad(photo, margins, mode="symmetric")[:rows, :cols]
    write(path, cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY) if grey else pixels)
    return path


def board(size: int) -> Path:
    path = WORK / "board.pgm"
    write(path, (np.random.default_rng(1).random((size, size)) < 0.35).astype(np.uint8) * 255)
    return path
