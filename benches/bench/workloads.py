"""Our programs beside the peers, file to file."""

import math
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

import cv2
import numpy as np
from matplotlib.figure import Figure

from . import inputs
from .measure import BASELINE, WORK, Command, Table, build, milliseconds, once, process, race, run
from .peers import halide, libvips, numba, numpy, opencv

PEERS = {"OpenCV": opencv, "libvips": libvips, "Halide": halide, "Numba": numba, "NumPy": numpy}
# In grey levels, on average: peers round differently, and JPEG magnifies that.
TOLERANCE = 2.5


def _check(name: str, ours: Path, theirs: Path) -> None:
    mine, other = (inputs.read(path, cv2.IMREAD_UNCHANGED) for path in (ours, theirs))
    difference = float(np.mean(cv2.absdiff(mine, other)))
    if difference > (TOLERANCE if ours.suffix == ".jpg" else 0.05):
        raise ValueError(f"{name} differs from ours by {difference:.2f} grey levels")


def _time(name: str, source: Path, settings: list[int]) -> dict[str, float]:
    ours, theirs = (WORK / f"{who}{source.suffix}" for who in ("ours", "theirs"))
    reads = [] if name == "mandelbrot" else [source]
    command: Command = [build(f"{name}.vsc"), *reads, ours, *settings]
    printed = run(command)
    contestants = {"vsc2rs": process(command)}
    for peer, module in PEERS.items():
        work: Callable[[Path, Path], float | None] | None = getattr(module, name, None)
        if work:
            contestants[peer] = partial(work, source, theirs)
            number = work(source, theirs)
            _check(f"{peer}'s {name}", ours, theirs)
            if number is not None and not math.isclose(number, float(printed), rel_tol=1e-11):
                raise ValueError(f"{peer}'s {name} gives {number}, and ours prints another number")
    times = race(contestants)
    times["plain ndarray"] = once(process([BASELINE, name, source, theirs, *settings]))
    _check(f"the baseline's {name}", ours, theirs)
    return times


def _chart(ratios: dict[str, tuple[float, str]]) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    bars = axes.barh(list(ratios), [ratio for ratio, _ in ratios.values()], color="#b7410e")
    axes.bar_label(bars, [f"{ratio:.2f} of {peer}" for ratio, peer in ratios.values()], padding=4)
    axes.axvline(1, color="grey", linestyle=":", zorder=0)
    axes.invert_yaxis()
    axes.margins(x=0.25)
    axes.set_xlabel("vsc2rs's time over the fastest peer's (less is better)")
    figure.savefig(WORK / "benchmarks.png", dpi=110)


def measure(only: list[str]) -> Table:
    photo = inputs.tiled("photo.jpg", 4096, 4096)
    field = inputs.tiled("field.pgm", 2048, 2048, grey=True)
    on_photo = ["edge", "grayscale", "unsharp", "sobel", "kernel5", "rotate", "threshold"]
    workloads: dict[str, tuple[Path, list[int]]] = {name: (photo, []) for name in on_photo} | {
        "life": (inputs.board(2048), [inputs.LIFE_STEPS]),
        "heat": (field, [inputs.HEAT_STEPS]),
        "mandelbrot": (field, [inputs.MANDELBROT_SIZE]),
        "products": (inputs.tiled("square.pgm", 1024, 1024, grey=True), [inputs.PRODUCTS]),
    }
    columns = ["vsc2rs", *PEERS, "plain ndarray"]
    table = [["Workload (ms)", *columns, "Ours / fastest peer"]]
    ratios = {}
    for name in only or workloads:
        times = _time(name, *workloads[name])
        best, peer = min((taken, peer) for peer, taken in times.items() if peer in PEERS)
        ratios[name] = (times["vsc2rs"] / best, peer)
        cells = [milliseconds(times[column]) if column in times else "" for column in columns]
        table.append([name, *cells, f"{ratios[name][0]:.2f}"])
    mean = statistics.geometric_mean(ratio for ratio, _ in ratios.values())
    _chart(ratios)
    return [*table, ["geometric mean", *[""] * len(columns), f"{mean:.2f}"]]
