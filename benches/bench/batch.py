"""Many photos through the edge filter."""

import multiprocessing
import os
import shutil
from pathlib import Path

import cv2

from . import inputs
from .measure import WORK, Command, Table, build, peak_megabytes, process, race
from .peers import opencv

OUTPUT = WORK / "batch-out"


def _photos(count: int) -> Path:
    folder = WORK / f"batch-{count}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    photo = inputs.tiled("two-megapixels.jpg", 1200, 1680)
    for number in range(count):
        os.link(photo, folder / f"{number}.jpg")
    return folder


def measure() -> Table:
    program, few = build("edge.vsc"), _photos(200)

    def command(folder: Path) -> Command:
        return [program, "--each", folder, "--out-dir", OUTPUT]

    jobs = [(photo, OUTPUT / photo.name) for photo in few.iterdir()]
    with multiprocessing.get_context("spawn").Pool(initializer=cv2.setNumThreads, initargs=(1,)) as pool:
        times = race({"ours": process(command(few)), "theirs": lambda: pool.starmap(opencv.edge, jobs)}, 3)
    peaks = [peak_megabytes(command(folder)) for folder in (few, _photos(2000))]
    shutil.rmtree(OUTPUT)
    return [
        ["Photos of 2 megapixels", "vsc2rs", "OpenCV, a process per core"],
        ["200, time", f"{times['ours']:.2f} s", f"{times['theirs']:.2f} s"],
        ["200 and 2,000, peak memory", f"{peaks[0]:.0f} MB and {peaks[1]:.0f} MB", ""],
    ]
