"""Image analysis from file to file, at 4096x4096."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import cv2
import numpy as np
import pyvips

from ..compare import same_numbers, same_picture
from ..inputs import read, read_grey, tiled, write
from ..measure import WORK, Command, Work
from ..peers import libvips
from ..suite import Workload

SIDE = 4096
IN_COLOUR = ("bilateral", "warp", "thumbnail")

Peer = Callable[[Path, Path], object]


def _opening(source: Path, target: Path) -> None:
    row, col = np.ogrid[-15:16, -15:16]
    disk = (row * row + col * col <= 15 * 15).astype(np.uint8)
    write(target, cv2.morphologyEx(read_grey(source), cv2.MORPH_OPEN, disk))


def _objects(source: Path, _target: Path) -> list[float]:
    grey = read_grey(source)
    cv2.threshold(grey, 0, 255, cv2.THRESH_BINARY | cv2.THRESH_OTSU, dst=grey)
    count, _, boxes, centres = cv2.connectedComponentsWithStats(grey)
    (left, top, width, height, area), (x, y) = (np.mean(table[1:], axis=0) for table in (boxes, centres))
    return [count - 1, area, y, x, top, left, height, width]


def _distance(source: Path, target: Path) -> None:
    grey = read_grey(source)
    cv2.threshold(grey, 60, 255, cv2.THRESH_BINARY, dst=grey)
    write(target, cv2.convertScaleAbs(cv2.distanceTransform(grey, cv2.DIST_L2, cv2.DIST_MASK_PRECISE)))


def _canny(source: Path, target: Path) -> None:
    write(target, cv2.Canny(cv2.GaussianBlur(read_grey(source), (0, 0), 1.4), 40, 100, L2gradient=True))


def _match(source: Path, target: Path) -> None:
    grey = read_grey(source)
    scores = cv2.matchTemplate(grey, grey[100:164, 200:264], cv2.TM_CCOEFF_NORMED)
    cv2.threshold(scores, 0, 0, cv2.THRESH_TOZERO, dst=scores)
    write(target, cv2.convertScaleAbs(scores, alpha=255))


def _bilateral(source: Path, target: Path) -> None:
    """On three channels at once OpenCV shares one weight among them, which is another filter."""
    write(target, cv2.merge([cv2.bilateralFilter(plane, 9, 25, 3) for plane in cv2.split(read(source))]))


def _clahe(source: Path, target: Path) -> None:
    write(target, cv2.createCLAHE(2.0, (8, 8)).apply(read_grey(source)))


def _warp(source: Path, target: Path) -> None:
    h = np.array([[1.2, 0.25, -0.1 * SIDE], [-0.1, 1.3, -0.05 * SIDE], [0.1 / SIDE, 0.15 / SIDE, 1]])
    write(target, cv2.warpPerspective(read(source), h, (SIDE, SIDE)))


def _thumbnail(source: Path, target: Path) -> None:
    reduced = read(source, cv2.IMREAD_REDUCED_COLOR_8)
    write(target, cv2.resize(reduced, (256, 256), interpolation=cv2.INTER_AREA))


def _thumbnail_in_libvips(source: Path, target: Path) -> None:
    libvips.write(target, pyvips.Image.thumbnail(str(source), 256))


# Each has a tolerance in grey levels, if not the usual one. OpenCV's Canny rounds the blur to bytes and
# the gradient to four directions, and each thumbnail has its own filter.
PEERS: dict[str, tuple[dict[str, Peer], float | None]] = {
    "opening": ({"OpenCV": _opening}, 0),
    "objects": ({"OpenCV": _objects}, None),
    "distance": ({"OpenCV": _distance}, None),
    "canny": ({"OpenCV": _canny}, 4),
    "match": ({"OpenCV": _match}, None),
    "bilateral": ({"OpenCV": _bilateral}, None),
    "clahe": ({"OpenCV": _clahe}, None),
    "warp": ({"OpenCV": _warp}, None),
    "thumbnail": ({"OpenCV": _thumbnail, "libvips": _thumbnail_in_libvips}, 8),
}


@cache
def _input(side: int, in_colour: bool) -> Path:
    return tiled(f"scene-{side}.{'jpg' if in_colour else 'pgm'}", side, side, grey=not in_colour)


def arguments(name: str, side: int) -> Command:
    source = _input(side, name in IN_COLOUR)
    return [source] if name == "objects" else [source, WORK / f"ours{source.suffix}"]


def _workload(name: str) -> Workload:
    (peers, tolerance), source = PEERS[name], _input(SIDE, name in IN_COLOUR)
    ours, theirs = (WORK / f"{who}{source.suffix}" for who in ("ours", "theirs"))
    works: dict[str, Work] = {peer: partial(work, source, theirs) for peer, work in peers.items()}
    compare = same_numbers() if name == "objects" else same_picture(ours, theirs, tolerance)
    return Workload(works, arguments(name, SIDE), compare)


WORKLOADS = {name: partial(_workload, name) for name in PEERS}
