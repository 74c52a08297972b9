"""Time loops, wide stencils, large kernels and maths inside a stencil."""

from collections.abc import Callable
from functools import partial
from typing import Any

import cv2
import numpy as np
import pyvips

from .. import inputs
from ..compare import same_numbers, same_picture
from ..measure import WORK
from ..peers import simulations
from ..suite import Workload

EDGE = cv2.BORDER_REPLICATE
pyvips.cache_set_max(0)


def _filter(with_opencv: Callable[[np.ndarray], np.ndarray]) -> Workload:
    source, ours, theirs = (
        inputs.tiled("grey.pgm", 4096, 4096, grey=True),
        WORK / "ours.pgm",
        WORK / "theirs.pgm",
    )
    peers = {"OpenCV": lambda: inputs.write(theirs, with_opencv(inputs.read_grey(source)))}
    return Workload(peers, [source, ours], same_picture(ours, theirs))


def _simulation(with_numba: Callable[..., Any], *settings: float) -> Workload:
    return Workload({"Numba": partial(with_numba, *settings)}, [str(value) for value in settings])


def _match() -> Workload:
    source = inputs.tiled("photo.ppm", 2048, 2048)

    def with_opencv() -> float:
        green = inputs.read(source)[:, :, 1].astype(np.float32)
        patch = green[100:148, 200:248]
        return float(cv2.filter2D(green, -1, patch - patch.mean(), borderType=cv2.BORDER_CONSTANT).max())

    return Workload({"OpenCV": with_opencv}, [source], same_numbers(1e-4))


def _thumbnail() -> Workload:
    source, ours, theirs = inputs.tiled("big.jpg", 4096, 4096), WORK / "ours.jpg", WORK / "theirs.jpg"

    def with_libvips() -> None:
        photo = pyvips.Image.new_from_file(str(source), access="sequential")
        photo.resize(400 / 4096, kernel="linear").jpegsave(str(theirs), Q=95)

    # libvips averages blocks before it filters, which is a little softer.
    return Workload({"libvips": with_libvips}, [source, ours], same_picture(ours, theirs, 5))


WORKLOADS = {
    "bilateral": partial(_filter, lambda grey: cv2.bilateralFilter(grey, 7, 30, 3, borderType=EDGE)),
    "match": _match,
    "fdtd": partial(_simulation, simulations.fdtd, 1000, 150),
    "thumbnail": _thumbnail,
    "wave": partial(_simulation, simulations.wave, 1000, 400),
    "jacobi": partial(_simulation, simulations.jacobi, 600, 0.03),
    "reaction": partial(_simulation, simulations.reaction, 768, 300),
    "plate": partial(_simulation, simulations.plate, 1500, 200),
    "erosion": partial(_filter, lambda grey: cv2.erode(grey, np.ones((19, 19), np.uint8))),
    "ripples": partial(_simulation, simulations.ripples, 2000),
    "box": partial(_filter, lambda grey: cv2.blur(grey, (21, 21), borderType=EDGE)),
}
