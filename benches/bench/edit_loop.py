"""How long the tool itself takes."""

import os
import statistics
import tempfile
from unittest import mock

from .measure import CLI, PROGRAMS, ROOT, WORK, Command, Table, once, process_seconds, run

FUNCTION = """func step{0}(double matrix m, int n) -> double {{
    double total = 0.0;
    for (int i = 0; i < n; i++) {{
        if (m[i, 0] > {0}.5) {{
            total += m[i, 0] * 2.0;
        }}
    }}
    double matrix scaled = m * total + 1.0;
    return sum(scaled);
}}
"""


def _check_seconds(lines: int) -> float:
    path = WORK / "long.vsc"
    path.write_text("".join(FUNCTION.format(number) for number in range(lines // 10)))
    return process_seconds([CLI, "check", path])


def _after_edits(name: str) -> float:
    def edit_and_run(number: int) -> float:
        text = (PROGRAMS / name).read_text()
        (WORK / "edited.vsc").write_text(f"print({number});\n{text}")
        return once(lambda: run(RUN))

    return statistics.median(edit_and_run(number) for number in range(5))


RUN: Command = [CLI, "run", "edited.vsc", "--", ROOT / "examples" / "coffee.jpg", "ours.jpg"]


def measure() -> Table:
    (WORK / "edited.vsc").write_text((PROGRAMS / "edge.vsc").read_text())
    with tempfile.TemporaryDirectory() as cache, mock.patch.dict(os.environ, VSC2RS_CACHE=cache):
        # The warm-up builds the runtime, which `waits` times.
        times = {"`run`, unchanged": process_seconds(RUN)}
        for name in ("edge.vsc", "unsharp.vsc", "sobel.vsc", "kernel5.vsc"):
            times[f"`run` after an edit of {name}"] = _after_edits(name)
    times["`check`, 10,000 lines"] = _check_seconds(10_000)
    times["`check`, 100,000 lines"] = _check_seconds(100_000)
    return [["Command", "Seconds"], *([name, f"{taken:.3g}"] for name, taken in times.items())]
