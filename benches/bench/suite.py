"""Finds the suites, and times their programs beside the peers."""

import importlib
import pkgutil
import posixpath
import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from . import suites
from .compare import Comparison, same_numbers
from .measure import Command, Table, Work, build, milliseconds, process, race, run

OURS = "vsc2rs"


@dataclass(frozen=True)
class Workload:
    """Ours is timed as a whole process, in `WORK`. The peers are timed warm."""

    peers: Mapping[str, Work]
    arguments: Command = ()
    compare: Comparison = field(default_factory=same_numbers)
    program: str = ""
    """The file in the suite's folder, if it is not named after the workload."""


def names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(suites.__path__) if module.name[0] != "_"]


def chosen(workloads: Sequence[str], only: Sequence[str]) -> Sequence[str]:
    if unknown := [name for name in only if name not in workloads]:
        raise SystemExit(f"there is no workload `{unknown[0]}`; there are {', '.join(workloads)}")
    return only or workloads


def measure(suite: str, only: Sequence[str]) -> Table:
    makers: Mapping[str, Callable[[], Workload]]
    makers = importlib.import_module(f"{suites.__name__}.{suite}").WORKLOADS
    return table({name: _time(suite, name, makers[name]()) for name in chosen(list(makers), only)})


def _time(suite: str, name: str, workload: Workload) -> dict[str, float]:
    program = posixpath.normpath(f"{suite}/{workload.program or name + '.vsc'}")
    command = [build(program), *workload.arguments]
    printed = run(command)
    for peer, work in workload.peers.items():
        if difference := workload.compare(printed, work()):
            raise ValueError(f"{peer}'s {name} {difference}")
    return race({OURS: process(command), **workload.peers})


def against_fastest(times: Mapping[str, float], aside: Sequence[str] = ()) -> tuple[float, str]:
    """Our time over the fastest peer's, and that peer. Those set `aside` are no peers."""
    best, peer = min((taken, peer) for peer, taken in times.items() if peer not in (OURS, *aside))
    return times[OURS] / best, peer


def table(results: Mapping[str, Mapping[str, float]], aside: Sequence[str] = ()) -> Table:
    contestants = dict.fromkeys(name for times in results.values() for name in times if name not in aside)
    columns = [*contestants, *aside]
    ratios = {name: against_fastest(times, aside)[0] for name, times in results.items()}
    rows = [["Workload (ms)", *columns, "Ours / fastest peer"]]
    for name, times in results.items():
        cells = [milliseconds(times[column]) if column in times else "" for column in columns]
        rows.append([name, *cells, f"{ratios[name]:.2f}"])
    mean = statistics.geometric_mean(ratios.values())
    return [*rows, ["geometric mean", *[""] * len(columns), f"{mean:.2f}"]]
