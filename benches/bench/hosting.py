"""The runtime inside someone's own crate."""

from . import inputs
from .measure import CLI, PROGRAMS, ROOT, WORK, Table, milliseconds, process, race, run


def layouts() -> Table:
    table = [["Operation", "vsc2rs (ns)", "ndarray (ns)", "Ratio"]]
    for line in run(["cargo", "run", "--quiet", "--release", "--package=vsc-layouts"], ROOT).splitlines():
        name, *times = line.split("\t")
        ours, theirs = map(float, times)
        table.append([name, f"{ours:,.1f}", f"{theirs:,.1f}", f"{ours / theirs:.2f}"])
    return table


def debug_build() -> Table:
    crate, photo = WORK / "edge-crate", inputs.tiled("scaled-4096.jpg", 4096, 4096)
    run([CLI, "new", PROGRAMS / "edge.vsc", "-o", crate])
    for profile in ("dev", "release"):
        run(["cargo", "build", "--quiet", f"--profile={profile}", "--target-dir=target"], crate)
    builds = {
        name: process([crate / "target" / name / "edge", photo, "ours.jpg"]) for name in ("debug", "release")
    }
    times = race(builds)
    rows = ([name, milliseconds(taken), f"{taken / times['release']:.2f}"] for name, taken in times.items())
    return [["Edge filter", "Time (ms)", "Over release"], *rows]
