"""Detection and recognition, on a folder with one subfolder of photos per person."""

import shutil
import sys
from pathlib import Path

import cv2

from . import inputs
from .measure import ROOT, WORK, Table, build, process_seconds, run


def _report(program: Path, folder: Path, people: Path | str) -> list[list[str]]:
    """For each photo: its path, the faces in it, and the label."""
    printed = run([program, "--each", folder, "--out-dir", WORK / "faces" / "unused", people])
    return [line.split("\t") for line in printed.splitlines()]


def _cascade_seconds(photo: Path) -> float:
    """OpenCV 5 has no cascades, so this installs version 4 beside it."""
    older = WORK / "opencv4"
    if not older.exists():
        options = ["--quiet", "--no-deps", "--target", str(older)]
        run([sys.executable, "-m", "pip", "install", *options, "opencv-python-headless<5"])
    path = f"PYTHONPATH={older}:{ROOT / 'benches'}"
    return float(run(["env", path, sys.executable, "-m", "bench.peers.cascade", photo]))


def measure(people: Path) -> Table:
    program, work = build("faces.vsc"), WORK / "faces"
    shutil.rmtree(work, ignore_errors=True)
    for person in sorted(path for path in people.iterdir() if path.is_dir()):
        photos = sorted(person.iterdir(), key=lambda path: (len(path.name), path.name))
        for index, photo in enumerate(photos):
            half = work / ("train" if index < len(photos) / 2 else "test") / person.name
            half.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(photo, half / photo.name)
    (work / "empty").mkdir()
    for size in (200, 400, 800, 1600):
        inputs.tiled(f"faces/empty/{size}.jpg", size, size * 3 // 2)

    tested = _report(program, work / "test", work / "train")
    everyone = tested + _report(program, work / "train", "")
    empty = _report(program, work / "empty", "")
    found, false = (sum(count != "0" for _, count, _ in lines) for lines in (everyone, empty))
    named = sum(Path(path).parent.name == label for path, _, label in tested)

    scene = inputs.read(inputs.tiled("faces/scene.jpg", 3000, 4000))
    scene[1000:1900, 1500:2240] = cv2.resize(inputs.read(Path(tested[0][0])), (740, 900))
    inputs.write(work / "scene.jpg", scene)
    ours = process_seconds([program, work / "scene.jpg", "", ""], 3)
    theirs = _cascade_seconds(work / "scene.jpg")
    return [
        ["Faces", "Result"],
        ["photos in which a face is found", f"{found} of {len(everyone)}"],
        ["photos without a face in which one is found", f"{false} of {len(empty)}"],
        ["recognised, trained on the first half of each person's photos", f"{named} of {len(tested)}"],
        ["detection in 12 megapixels", f"{ours:.2f} s (OpenCV's cascade: {theirs:.2f} s)"],
    ]
