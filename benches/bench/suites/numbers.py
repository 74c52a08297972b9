"""Reductions, sorting, Fourier transforms, random numbers, decompositions, tables and plots.

Ours reads its matrix from a file, and so repeats the operation; the peers have it in memory.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numba
import numpy as np
import pandas
import scipy.fft
import scipy.linalg
from matplotlib.figure import Figure

from ..compare import same_numbers
from ..measure import WORK, Work, build, peak_megabytes
from ..suite import Workload

Peer = Callable[[np.ndarray], float]
AXES = {"eachRow": 1, "eachCol": 0}


def _noise(rows: int, cols: int) -> np.ndarray:
    return np.random.default_rng(1).standard_normal((rows, cols))


def _repeated(
    m: np.ndarray, peers: Mapping[str, Peer], program: str, arguments: list[str], repeats: int
) -> Workload:
    np.save(WORK / "matrix.npy", m)

    def repeat(peer: Peer) -> float:
        total = 0.0
        for i in range(repeats):
            m[0, 0] = i
            total += peer(m)
        return total

    works = {name: partial(repeat, peer) for name, peer in peers.items()}
    return Workload(works, ["matrix.npy", *arguments, repeats], same_numbers(1e-8), program)


def _reduction(name: str, axis: str, repeats: int) -> Workload:
    peers = {"NumPy": lambda m: getattr(m, name)(axis=AXES[axis])[0]}
    return _repeated(_noise(3000, 3000), peers, "operations.vsc", [name, axis], repeats)


def _sort(rows: int, cols: int) -> Workload:
    peers = {"NumPy": lambda m: np.sort(m)[0, 100]}
    return _repeated(_noise(rows, cols), peers, "operations.vsc", ["sort", "eachRow"], 10)


def _fft2(side: int) -> Workload:
    def sample(spectrum: np.ndarray) -> float:
        return float(spectrum[1, 2].real + spectrum[3, -1].imag)

    peers = {
        "NumPy": lambda m: sample(np.fft.fft2(m)),
        "SciPy": lambda m: sample(scipy.fft.fft2(m, workers=-1)),
    }
    return _repeated(_noise(side, side), peers, "operations.vsc", ["fft2", "eachRow"], 10)


def _svd() -> Workload:
    def sample(u: np.ndarray, s: np.ndarray, vt: np.ndarray) -> float:
        return float(s[0] + abs(u[0, 0] * vt[0, 0]))

    peers = {
        "NumPy": lambda m: sample(*np.linalg.svd(m, full_matrices=False)),
        "SciPy": lambda m: sample(*scipy.linalg.svd(m, full_matrices=False, check_finite=False)),
    }
    return _repeated(_noise(1000, 1000), peers, "decompose.vsc", ["svd"], 2)


def _eig_sym() -> Workload:
    def sample(values: np.ndarray, vectors: np.ndarray) -> float:
        return float(values[0] + abs(vectors[0, 0]))

    peers = {
        "NumPy": lambda m: sample(*np.linalg.eigh(m)),
        "SciPy": lambda m: sample(*scipy.linalg.eigh(m, driver="evd", check_finite=False)),
    }
    m = _noise(1000, 1000)
    return _repeated(m + m.T, peers, "decompose.vsc", ["eigSym"], 3)


def _randn() -> Workload:
    side, repeats = 3000, 5
    generator = np.random.Generator(np.random.SFC64(1))  # NumPy's fastest

    def with_numpy() -> float:
        return float(sum(generator.standard_normal((side, side)).mean() for _ in range(repeats)))

    return Workload({"NumPy": with_numpy}, [side, repeats], same_numbers(0, 0.01))


def _monte_carlo() -> Workload:
    points, batch = 50_000_000, 50_000
    generator = np.random.Generator(np.random.SFC64(1))

    def with_numpy() -> float:
        pairs = (generator.random((2, batch)) for _ in range(points // batch))
        return 4 * sum(int(np.count_nonzero(x * x + y * y < 1)) for x, y in pairs) / points

    def in_a_loop(source: Any) -> float:
        inside = 0
        for _ in range(points):
            x, y = source.random(), source.random()
            inside += x * x + y * y < 1
        return 4 * inside / points

    peers: dict[str, Work] = {"NumPy": with_numpy, "Numba": partial(numba.njit(in_a_loop), generator)}
    return Workload(peers, [points], same_numbers(1e-3))


def _csv() -> Workload:
    """100 MB. It also checks that reading takes at most twice the matrix's memory."""
    path, rows, cols = WORK / "table.csv", 820_000, 10
    if not path.exists():
        header = ",".join(f"c{i}" for i in range(cols))
        np.savetxt(path, _noise(rows, cols) + 5, "%.9f", ",", header=header, comments="")
    peak, allowed = peak_megabytes([build("numbers/csv.vsc"), path]), 2 * 8 * rows * cols / 1e6
    if peak > allowed:
        raise ValueError(f"reading takes {peak:.0f} MB, and twice the matrix is {allowed:.0f} MB")
    peers = {
        "NumPy": lambda: np.loadtxt(path, delimiter=",", skiprows=1).sum(),
        "pandas": lambda: pandas.read_csv(path, dtype=np.float64).to_numpy().sum(),
    }
    return Workload(peers, [path])


def _plot() -> Workload:
    y = _noise(1, 1_000_000)
    np.save(WORK / "matrix.npy", y)

    def with_matplotlib() -> int:
        figure = Figure(figsize=(12, 8), dpi=100)
        figure.add_subplot(title="A million points", xlabel="sample", ylabel="value").plot(y[0])
        figure.savefig(WORK / "their-plot.png")
        return y.size

    return Workload({"Matplotlib": with_matplotlib}, ["matrix.npy", "plot.png"])


WORKLOADS: dict[str, Callable[[], Workload]] = {
    **{
        f"{name}-{axis}": partial(_reduction, name, axis, repeats)
        for name, repeats in [("sum", 200), ("max", 200), ("std", 30), ("argmax", 50)]
        for axis in AXES
    },
    "sort": partial(_sort, 1, 5_000_000),
    "sort-eachRow": partial(_sort, 2000, 2000),
    "fft2": partial(_fft2, 2048),
    "fft2-prime": partial(_fft2, 1021),
    "randn": _randn,
    "monte-carlo": _monte_carlo,
    "svd": _svd,
    "eigSym": _eig_sym,
    "csv": _csv,
    "plot": _plot,
}
