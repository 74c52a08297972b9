"""Saving PNG, and loading WebP and TIFF. The other end is a PPM file, which costs next to nothing."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw, ImageFont

from .. import inputs
from ..compare import same_picture
from ..measure import ROOT, WORK
from ..suite import Workload

MOST_OF_PILLOWS_SIZE = 1.25


def _photo() -> Image.Image:
    # Mirrored copies would repeat exactly, were it not for the JPEG's rounding.
    return Image.open(inputs.tiled("files.jpg", 4096, 4096))


def _screenshot() -> Image.Image:
    screen = Image.new("RGB", (3840, 2160), (250, 250, 250))
    draw, font = ImageDraw.Draw(screen), ImageFont.load_default(20)
    lines = (ROOT / "docs" / "architecture.md").read_text().splitlines()
    draw.rectangle((0, 0, 1280, 2160), (40, 44, 52))
    for index, line in enumerate(lines[:240]):
        column, row = divmod(index, 80)
        draw.text((20 + 1280 * column, 27 * row), line[:120], "black" if column else "khaki", font)
    return screen


def _converting(source: Path, extension: str) -> Workload:
    ours, theirs = WORK / f"ours.{extension}", WORK / f"theirs.{extension}"
    peers = {"OpenCV": lambda: inputs.write(theirs, inputs.read(source))}
    return Workload(peers, [source, ours], same_picture(ours, theirs), "convert.vsc")


def _loading(name: str, **options: Any) -> Workload:
    _photo().save(WORK / name, **options)
    return _converting(WORK / name, "ppm")


def _saving_png(make: Callable[[], Image.Image]) -> Workload:
    picture = make()
    picture.save(WORK / "plain.ppm")
    picture.save(WORK / "pillow.png")
    timed = _converting(WORK / "plain.ppm", "png")

    def compare(printed: str, result: Any) -> str | None:
        ours, opencv, pillow = (
            (WORK / f"{name}.png").stat().st_size for name in ("ours", "theirs", "pillow")
        )
        print(
            f"size over Pillow's: ours {ours / pillow:.2f}, OpenCV's {opencv / pillow:.2f}", file=sys.stderr
        )
        if ours > MOST_OF_PILLOWS_SIZE * pillow:
            raise ValueError("our PNG is too large")
        return timed.compare(printed, result)

    return Workload(timed.peers, timed.arguments, compare, timed.program)


WORKLOADS = {
    "png-photo": partial(_saving_png, _photo),
    "png-screenshot": partial(_saving_png, _screenshot),
    "webp": partial(_loading, "lossy.webp", quality=80, method=0),
    "tiff-lzw": partial(_loading, "lzw.tif", compression="tiff_lzw"),
    "tiff-deflate": partial(_loading, "deflate.tif", compression="tiff_adobe_deflate"),
}
