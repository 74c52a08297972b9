"""Single operations, memory, and the other languages."""

from functools import partial

import cv2
import numpy as np

from . import inputs
from .measure import WORK, Command, Table, Work, build, milliseconds, peak_megabytes, process, race, run


def kernels() -> Table:
    program = build("operations.vsc")

    def timed(operation: str, size: int, radius: int, repeats: int, **peer: Work) -> dict[str, float]:
        """Ours is one repeat's share, without the process's start and the making of the matrix."""
        few, many = (process([program, operation, size, radius, n]) for n in (1, 1 + repeats))
        times = race({"few": few, "many": many} | peer, 3)
        return times | {"ours": (times["many"] - times["few"]) / repeats}

    large, square = (np.random.default_rng(1).random((size, size)) for size in (4096, 1024))
    weights = inputs.EDGES.astype(np.float64)
    peers: list[tuple[str, int, str, Work]] = [
        ("convolute", 4096, "OpenCV", partial(cv2.filter2D, large, -1, weights)),
        ("product", 1024, "NumPy", lambda: square @ square),
        ("inverse", 1024, "NumPy", lambda: np.linalg.inv(square)),
    ]
    table = [["Operation on doubles", "vsc2rs (ms)", "Peer (ms)", "Ratio"]]
    for operation, size, peer, work in peers:
        times = timed(operation, size, 0, 20, peer=work)
        mine, theirs = times["ours"], times["peer"]
        cells = [milliseconds(mine), f"{milliseconds(theirs)} ({peer})", f"{mine / theirs:.2f}"]
        table.append([f"{operation}, {size}x{size}", *cells])
    for operation, repeats in (("gaussian", 50), ("median", 2)):
        cells = [milliseconds(timed(operation, 1024, radius, repeats)["ours"]) for radius in (4, 8, 16, 32)]
        table.append([f"{operation}, 1024x1024, radius 4 / 8 / 16 / 32", " / ".join(cells), "", ""])
    return table


def scaling() -> Table:
    program = build("edge.vsc")
    commands: dict[str, Command] = {
        f"{size}x{size}": [program, inputs.tiled(f"scaled-{size}.jpg", size, size), "ours.jpg"]
        for size in (4096, 12953)
    }
    times = race({name: process(command) for name, command in commands.items()})
    rows = ([name, milliseconds(times[name]), f"{peak_megabytes(commands[name]):.0f}"] for name in commands)
    return [["Edge filter", "Time (ms)", "Peak memory (MB)"], *rows]


def languages() -> Table:
    inputs.tiled("photo.ppm", 2048, 2048)
    table = [["Program", "Time (ms)", "Over VSCOde's"]]
    for name, extensions in (("filter", ["vsc", "sip", "mpl", "fb"]), ("update", ["vsc", "mcv"])):
        programs = {f"{name}.{end}": build(f"languages/{name}.{end}") for end in extensions}
        # The languages differ in what lies outside the picture.
        results = {
            (run([program]), inputs.read(WORK / "out.ppm")[16:-16, 16:-16].tobytes())
            for program in programs.values()
        }
        if len(results) > 1:
            raise ValueError(f"the {name} programs give different results")
        times = race({file: process([program]) for file, program in programs.items()}, 10)
        for file, taken in times.items():
            table.append([file, milliseconds(taken), f"{taken / times[f'{name}.vsc']:.2f}"])
    return table
