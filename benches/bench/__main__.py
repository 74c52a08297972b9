"""Runs the benchmark, and prints its tables as Markdown."""

import argparse
from collections.abc import Callable
from pathlib import Path

from . import batch, edit_loop, faces, operations, workloads
from .measure import WORK, Table


def main() -> None:
    parts: dict[str, Callable[[], Table]] = {
        "workloads": lambda: workloads.measure(options.only),
        "operations": operations.kernels,
        "scaling": operations.scaling,
        "languages": operations.languages,
        "batch": batch.measure,
        "edit-loop": edit_loop.measure,
        "faces": lambda: faces.measure(options.faces.resolve()),
    }
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--only", nargs="+", default=[], metavar="WORKLOAD")
    parser.add_argument("--faces", type=Path, metavar="FOLDER", help="one subfolder per person")
    options = parser.parse_args()
    if not options.faces:
        del parts["faces"]
    for name in set(options.parts) - set(parts):
        parser.error("`faces` needs --faces FOLDER" if name == "faces" else f"there is no part `{name}`")
    WORK.mkdir(parents=True, exist_ok=True)
    for name in options.parts or parts:
        heading, *rows = parts[name]()
        lines = ["| " + " | ".join(row) + " |" for row in (heading, ["---"] * len(heading), *rows)]
        print(f"\n## {name}\n", *lines, sep="\n", flush=True)


if __name__ == "__main__":
    main()
