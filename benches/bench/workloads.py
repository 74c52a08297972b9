"""Our programs beside the peers, file to file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from . import inputs, suite
from .compare import same_numbers, same_picture
from .measure import BASELINE, WORK, Command, Table, build, once, process, race, run
from .peers import halide, libvips, numba, numpy, opencv

PEERS = {"OpenCV": opencv, "libvips": libvips, "Halide": halide, "Numba": numba, "NumPy": numpy}
PLAIN = "plain ndarray"


def _check(name: str, difference: str | None) -> None:
    if difference:
        raise ValueError(f"{name} {difference}")


def _time(name: str, source: Path, settings: list[int]) -> dict[str, float]:
    ours, theirs = (WORK / f"{who}{source.suffix}" for who in ("ours", "theirs"))
    reads = [] if name == "mandelbrot" else [source]
    command: Command = [build(f"{name}.vsc"), *reads, ours, *settings]
    printed = run(command)
    contestants = {suite.OURS: process(command)}
    pictures = same_picture(ours, theirs)
    for peer, module in PEERS.items():
        work: Callable[[Path, Path], float | None] | None = getattr(module, name, None)
        if work:
            contestants[peer] = partial(work, source, theirs)
            number = work(source, theirs)
            _check(f"{peer}'s {name}", pictures(printed, number))
            if number is not None:
                _check(f"{peer}'s {name}", same_numbers(1e-11)(printed, number))
    times = race(contestants)
    times[PLAIN] = once(process([BASELINE, name, source, theirs, *settings]))
    _check(f"the baseline's {name}", pictures(printed, None))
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
    results = {name: _time(name, *workloads[name]) for name in suite.chosen(list(workloads), only)}
    _chart({name: suite.against_fastest(times, [PLAIN]) for name, times in results.items()})
    return suite.table(results, [PLAIN])
