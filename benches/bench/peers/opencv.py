"""OpenCV, on bytes wherever that gives the same picture."""

from pathlib import Path

import cv2
import numpy as np

from ..inputs import BLUR, EDGES, HEAT_STEPS, LIFE_STEPS, read, read_grey, write

CLAMP = cv2.BORDER_REPLICATE


def edge(source: Path, target: Path) -> None:
    write(target, cv2.filter2D(read(source), -1, EDGES, borderType=CLAMP))


def grayscale(source: Path, target: Path) -> None:
    # This decodes only the JPEG's luma, which is the same picture to within rounding.
    write(target, read_grey(source))


def unsharp(source: Path, target: Path) -> None:
    photo = read(source)
    blurred = cv2.GaussianBlur(photo, (0, 0), 2.0, borderType=CLAMP)
    write(target, cv2.addWeighted(photo, 2.5, blurred, -1.5, 0, dst=blurred))


def sobel(source: Path, target: Path) -> None:
    grey = read_grey(source)
    across = cv2.Sobel(grey, cv2.CV_32F, 1, 0, borderType=CLAMP)
    down = cv2.Sobel(grey, cv2.CV_32F, 0, 1, borderType=CLAMP)
    write(target, cv2.convertScaleAbs(cv2.magnitude(across, down, across)))


def kernel5(source: Path, target: Path) -> None:
    write(target, cv2.filter2D(read(source), -1, BLUR / 273, borderType=CLAMP))


def rotate(source: Path, target: Path) -> None:
    photo = read(source)
    rows, cols = photo.shape[:2]
    turn = cv2.getRotationMatrix2D(((cols - 1) / 2, (rows - 1) / 2), 30, 1)
    write(target, cv2.warpAffine(photo, turn, (cols, rows)))


def threshold(source: Path, target: Path) -> None:
    grey = read_grey(source)
    write(target, cv2.threshold(grey, 127, 255, cv2.THRESH_BINARY, dst=grey)[1])


def life(source: Path, target: Path) -> None:
    board = (read_grey(source) > 127).astype(np.uint8)
    weights = np.array([[2, 2, 2], [2, 1, 2], [2, 2, 2]], np.float32)
    survives = np.isin(np.arange(256), (5, 6, 7)).astype(np.uint8)
    cells: np.ndarray = board
    for _ in range(LIFE_STEPS):
        padded = cv2.copyMakeBorder(cells, 1, 1, 1, 1, cv2.BORDER_WRAP)
        cells = cv2.LUT(cv2.filter2D(padded, -1, weights)[1:-1, 1:-1], survives)
    write(target, cells * 255)


def heat(source: Path, target: Path) -> None:
    now = read_grey(source).astype(np.float32)
    after = np.empty_like(now)
    weights = np.array([[0, 0.2, 0], [0.2, 0.2, 0.2], [0, 0.2, 0]], np.float32)
    for _ in range(HEAT_STEPS):
        cv2.filter2D(now, -1, weights, dst=after, borderType=CLAMP)
        now, after = after, now
    write(target, cv2.convertScaleAbs(now))
