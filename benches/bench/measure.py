"""Building our programs, and measuring time and memory."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "benches" / "programs"
WORK = ROOT / "target" / "bench"
CLI = ROOT / "target" / "release" / "vsc2rs"
BASELINE = ROOT / "target" / "release" / "vsc-baseline"

Command = Sequence[str | Path | int]
Table = list[list[str]]
Work = Callable[[], object]

quick = False
"""Whether every race has one round."""


def run(command: Command, folder: Path = WORK) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def build(program: str) -> Path:
    executable = WORK / "bin" / program.replace("/", "-").replace(".", "-")
    executable.parent.mkdir(exist_ok=True)
    run([CLI, "build", PROGRAMS / program, "-o", executable])
    return executable


def once(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def race(contestants: Mapping[str, Work], rounds: int = 5) -> dict[str, float]:
    """Each one's median time. They take turns, so that a busy spell on the machine hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in contestants}
    for _ in range(1 if quick else rounds):
        for name, work in contestants.items():
            time.sleep(0.2)  # the last contestant's threads may still be spinning
            work()  # to warm up
            times[name] += [once(work), once(work)]
    return {name: statistics.median(taken) for name, taken in times.items()}


def process(command: Command) -> Work:
    return partial(run, command)


def process_seconds(command: Command, rounds: int = 5) -> float:
    return race({"only": process(command)}, rounds)["only"]


def peak_megabytes(command: Command) -> float:
    # A child starts with its parent's peak, so a small process has to be the parent.
    parent = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    unit = 1 if sys.platform == "darwin" else 1024
    return int(run([sys.executable, "-S", "-c", parent, *command])) * unit / 1e6


def milliseconds(time_taken: float) -> str:
    return f"{time_taken * 1000:.{1 if time_taken < 0.02 else 0}f}"
