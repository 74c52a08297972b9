"""Building our programs, and measuring time and memory."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "benches" / "programs"
WORK = ROOT / "target" / "bench"
CLI = ROOT / "target" / "release" / "vsc2rs"
BASELINE = ROOT / "target" / "release" / "vsc-baseline"

Command = Sequence[str | Path | int]
Table = list[list[str]]


def run(command: Command, folder: Path = WORK) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def build(program: str) -> Path:
    executable = WORK / "bin" / program.replace("/", "-").replace(".", "-")
    executable.parent.mkdir(exist_ok=True)
    run([CLI, "build", PROGRAMS / program, "-o", executable])
    return executable


def once(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def seconds(work: Callable[[], object], runs: int = 7) -> float:
    """The median time after a run to warm up. Slow work is run less often."""
    time.sleep(0.3)  # the last contestant's threads may still be spinning
    if once(work) > 2:
        runs = min(runs, 3)
    return statistics.median(once(work) for _ in range(runs))


def process_seconds(command: Command, runs: int = 7) -> float:
    return seconds(lambda: run(command), runs)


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
