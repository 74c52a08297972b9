"""The suite `vision` on ten times the pixels, beside ten runs at its own size. A ratio of 1 is linear."""

from functools import partial

from ..measure import build, run
from ..suite import Workload
from .vision import PEERS, SIDE, arguments


def _workload(name: str) -> Workload:
    command = [build(f"vision/{name}.vsc"), *arguments(name, SIDE)]
    peers = {"ten small runs": lambda: [run(command) for _ in range(10)]}
    # The other suite checks the results.
    return Workload(peers, arguments(name, round(SIDE * 10**0.5)), lambda *_: None, f"../vision/{name}.vsc")


WORKLOADS = {name: partial(_workload, name) for name in PEERS}
