"""The builds that happen once, beside cargo's build of the two crates that a user would otherwise take.

Each program in `programs/waits` uses one optional part of the runtime.
"""

import os
import shlex
import shutil
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from .measure import CLI, PROGRAMS, ROOT, Command, Table, once, run
from .suite import chosen

REFERENCE = """[package]
name = "reference"
edition = "2024"

[workspace]

[dependencies]
ndarray = "0.17"

[dependencies.image]
version = "0.25"
default-features = false
features = ["jpeg", "png", "bmp", "pnm", "tiff", "webp", "gif"]
"""


def _seconds(command: Command, folder: Path) -> float:
    """With the cache and all that cargo builds inside `folder`, whatever this machine's settings."""
    settings = [f"VSC2RS_CACHE={folder / 'cache'}", "RUSTC_WRAPPER="]
    moved = [name for name in os.environ if name.startswith("CARGO_") and name.endswith("_DIR")]
    return once(lambda: run(["env", *(f"-u{name}" for name in moved), *settings, *command], folder))


def _reference(folder: Path) -> float:
    (folder / "src").mkdir()
    (folder / "src" / "main.rs").write_text("fn main() {}\n")
    (folder / "Cargo.toml").write_text(REFERENCE)
    shutil.copy(ROOT / "Cargo.lock", folder)  # for the same versions as ours
    run(["cargo", "fetch", "--quiet"], folder)
    return _seconds(["cargo", "build", "--quiet", "--release"], folder)


def _readme(folder: Path) -> float:
    run(["git", "clone", "--quiet", ROOT, "."], folder)
    commands = (folder / "README.md").read_text().split("```sh\n")[1]
    return _seconds(shlex.split(commands.splitlines()[0], comments=True), folder)


def _first_run(folder: Path) -> float:
    examples = ROOT / "examples"
    return _seconds([CLI, "run", examples / "edge.vsc", "--", examples / "coffee.jpg", "edges.jpg"], folder)


def _part(program: Path, used: Path) -> float:
    """Each part starts from the cache that the first run left, so that none gains from another."""
    cache, saved = used / "cache", used / "saved"
    if not cache.exists():
        _first_run(used)
    shutil.copytree(cache, saved, symlinks=True)
    seconds = _seconds([CLI, "run", program], used)
    shutil.rmtree(cache)
    saved.rename(cache)
    return seconds


def measure(only: Sequence[str]) -> Table:
    run(["cargo", "fetch", "--quiet"], ROOT)
    with tempfile.TemporaryDirectory() as temporary:

        def folder() -> Path:
            return Path(tempfile.mkdtemp(dir=temporary))

        used, parts = folder(), sorted((PROGRAMS / "waits").glob("*.vsc"))
        waits: dict[str, Callable[[], float]] = {
            "first-run": lambda: _first_run(folder() if (used / "cache").exists() else used),
            **{program.stem: partial(_part, program, used) for program in parts},
            "readme": lambda: _readme(folder()),
            "prepare": lambda: _seconds([CLI, "prepare"], folder()),
        }
        names = chosen(list(waits), only)
        times = {"reference": _reference(folder())} | {name: waits[name]() for name in names}
    rows = ([name, f"{taken:.1f}", f"{taken / times['reference']:.2f}"] for name, taken in times.items())
    return [["Wait", "Seconds", "Over the reference"], *rows]
