"""A stencil on 4096x4096 floats, beside the same program in doubles."""

from functools import partial

from ..compare import same_numbers
from ..measure import build, run
from ..suite import Workload

SIDE = 4096
STEPS = 100


def _workload(watched: str) -> Workload:
    arguments: list[str | int] = [SIDE, STEPS, watched]
    doubles = build("floats/doubles.vsc")
    peers = {"in doubles": lambda: float(run([doubles, *arguments]))}
    return Workload(peers, arguments, same_numbers(1e-4), "floats.vsc")


WORKLOADS = {"steps": partial(_workload, "false"), "sweeps": partial(_workload, "true")}
