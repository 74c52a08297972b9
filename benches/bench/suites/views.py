"""Programs that are written with slices, channels and small matrices inside loops."""

from functools import partial

import cv2
import numpy as np

from .. import inputs
from ..compare import same_numbers, same_picture
from ..measure import WORK
from ..peers import views as numba
from ..suite import Workload

WARP = np.array([[0.9, 0.1, 20.0], [-0.05, 1.1, 10.0], [0.00005, 0.00002, 1.0]])


def _channel() -> Workload:
    photo, theirs = inputs.tiled("small.ppm", 640, 640), WORK / "theirs.pgm"

    def with_opencv() -> None:
        inputs.write(theirs, cv2.transpose(cv2.extractChannel(inputs.read(photo), 1)))

    return Workload({"OpenCV": with_opencv}, [photo], same_picture(WORK / "ours.pgm", theirs))


def _power() -> Workload:
    def with_numpy() -> float:
        a, x = numba.fill(2000, 2000, 1), np.ones(2000)
        for _ in range(150):
            y = a.T @ (a @ x)
            x = y / np.sqrt(y @ y)
        return float(x.sum())

    return Workload({"NumPy": with_numpy})


def _standardise() -> Workload:
    def with_numpy() -> float:
        x = numba.fill(20000, 500, 1)
        x -= x.mean(axis=0)
        x /= np.sqrt(np.einsum("ij,ij->j", x, x) / len(x) + 1.0)
        return float(np.vdot(x, x))

    return Workload({"NumPy": with_numpy, "Numba": partial(numba.standardise, 20000, 500)})


def _blocks() -> Workload:
    photo = inputs.tiled("views.ppm", 2048, 2048)

    def with_numba() -> float:
        _, green, red = cv2.split(inputs.read(photo))
        return float(numba.blocks(red, green))

    return Workload({"Numba": with_numba}, [photo])


def _warp() -> Workload:
    photo = inputs.tiled("views.ppm", 2048, 2048)

    def red() -> np.ndarray:
        return cv2.extractChannel(inputs.read(photo), 2)

    def with_opencv() -> float:
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        return cv2.mean(cv2.warpPerspective(red(), WARP, (2048, 2048), flags=flags))[0]

    # OpenCV rounds to bytes, and blends the edge with black.
    peers = {"Numba": lambda: numba.warp(red(), WARP), "OpenCV": with_opencv}
    return Workload(peers, [photo], same_numbers(2e-3))


def _against_numba(name: str, *arguments: int) -> Workload:
    return Workload({"Numba": partial(getattr(numba, name), *arguments)}, arguments, same_numbers(1e-6))


WORKLOADS = {
    "channel": _channel,
    "rows": partial(_against_numba, "rows"),
    "kalman": partial(_against_numba, "kalman"),
    "standardise": _standardise,
    "power": _power,
    "elimination": partial(_against_numba, "elimination", 800),
    "ode": partial(_against_numba, "ode"),
    "kmeans": partial(_against_numba, "kmeans", 100000, 8, 16),
    "blocks": _blocks,
    "warp": _warp,
    "orthogonalise": partial(_against_numba, "orthogonalise", 600, 1000),
    "tracker": partial(_against_numba, "tracker", 1000000),
    "neighbours": partial(_against_numba, "neighbours", 3000, 64),
    "descent": partial(_against_numba, "descent", 20000, 20),
    "mesh": partial(_against_numba, "mesh", 100000),
}
