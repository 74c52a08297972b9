"""Single operations, memory, and the other languages."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np

from . import inputs
from .measure import WORK, Table, build, milliseconds, peak_megabytes, process_seconds, run, seconds


def kernels() -> Table:
    program = build("operations.vsc")

    def ours(operation: str, size: int, radius: int = 0, repeats: int = 10) -> float:
        """One repeat's share, without the process's start and the making of the matrix."""
        few, many = (process_seconds([program, operation, size, radius, n], 5) for n in (1, 1 + repeats))
        return (many - few) / repeats

    large, square = (np.random.default_rng(1).random((size, size)) for size in (4096, 1024))
    weights = inputs.EDGES.astype(np.float64)
    peers: list[tuple[str, int, str, Callable[[], object]]] = [
        ("convolute", 4096, "OpenCV", partial(cv2.filter2D, large, -1, weights)),
        ("product", 1024, "NumPy", lambda: square @ square),
        ("inverse", 1024, "NumPy", lambda: np.linalg.inv(square)),
    ]
    table = [["Operation on doubles", "vsc2rs (ms)", "Peer (ms)", "Ratio"]]
    for operation, size, peer, work in peers:
        mine, theirs = ours(operation, size), seconds(work)
        cells = [milliseconds(mine), f"{milliseconds(theirs)} ({peer})", f"{mine / theirs:.2f}"]
        table.append([f"{operation}, {size}x{size}", *cells])
    for operation, repeats in (("gaussian", 50), ("median", 2)):
        times = [milliseconds(ours(operation, 1024, radius, repeats)) for radius in (4, 8, 16, 32)]
        table.append([f"{operation}, 1024x1024, radius 4 / 8 / 16 / 32", " / ".join(times), "", ""])
    return table


def scaling() -> Table:
    table = [["Edge filter", "Time (ms)", "Peak memory (MB)"]]
    for size in (4096, 12953):
        command = [build("edge.vsc"), inputs.tiled("scaled.jpg", size, size), WORK / "ours.jpg"]
        table.append(
            [f"{size}x{size}", milliseconds(process_seconds(command)), f"{peak_megabytes(command):.0f}"]
        )
    return table


def languages() -> Table:
    inputs.tiled("photo.ppm", 2048, 2048)
    table = [["Program", "Time (ms)", "Over VSCOde's"]]
    for name, extensions in (("filter", ["vsc", "sip", "mpl", "fb"]), ("update", ["vsc", "mcv"])):
        times, results = [], []
        for extension in extensions:
            program = build(f"languages/{name}.{extension}")
            times.append(process_seconds([program], 15))
            # The languages differ in what lies outside the picture.
            results.append((run([program]), inputs.read(WORK / "out.ppm")[16:-16, 16:-16].tobytes()))
            if results[-1] != results[0]:
                raise ValueError(f"{name}.{extension} gives another result than {name}.vsc")
            table.append([f"{name}.{extension}", milliseconds(times[-1]), f"{times[-1] / times[0]:.2f}"])
    return table
