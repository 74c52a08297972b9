"""Runs the benchmark, and prints its tables as Markdown."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import batch, edit_loop, faces, hosting, measure, operations, suite, waits, workloads
from .measure import WORK, Table


def main() -> None:
    def run_suite(name: str) -> Table:
        return suite.measure(name, options.only)

    parts: dict[str, Callable[[], Table]] = {
        "workloads": lambda: workloads.measure(options.only),
        **{name: partial(run_suite, name) for name in suite.names()},
        "operations": operations.kernels,
        "scaling": operations.scaling,
        "languages": operations.languages,
        "batch": batch.measure,
        "layouts": hosting.layouts,
        "debug-build": hosting.debug_build,
        "edit-loop": edit_loop.measure,
        "waits": lambda: waits.measure(options.only),
        "faces": lambda: faces.measure(options.faces.resolve()),
    }
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--only", nargs="+", default=[], metavar="WORKLOAD", help="rows of the one part")
    parser.add_argument("--quick", action="store_true", help="a single round, for a rough figure")
    parser.add_argument("--faces", type=Path, metavar="FOLDER", help="one subfolder per person")
    options = parser.parse_args()
    if not options.faces:
        del parts["faces"]
    for name in set(options.parts) - set(parts):
        parser.error("`faces` needs --faces FOLDER" if name == "faces" else f"there is no part `{name}`")
    if options.only and len(options.parts) > 1:
        parser.error("--only needs a single part")
    measure.quick = options.quick
    WORK.mkdir(parents=True, exist_ok=True)
    for name in options.parts or (["workloads"] if options.only else parts):
        heading, *rows = parts[name]()
        lines = ["| " + " | ".join(row) + " |" for row in (heading, ["---"] * len(heading), *rows)]
        print(f"\n## {name}\n", *lines, sep="\n", flush=True)


if __name__ == "__main__":
    main()
