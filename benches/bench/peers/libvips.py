"""libvips, streaming, with its cache off so that a repeated run does the work again."""

from pathlib import Path

import pyvips

from ..inputs import BLUR, EDGES

pyvips.cache_set_max(0)


def _read(source: Path) -> pyvips.Image:
    return pyvips.Image.new_from_file(str(source), access="sequential")


def _grey(source: Path) -> pyvips.Image:
    return _read(source).recomb([[0.299, 0.587, 0.114]])


def write(target: Path, image: pyvips.Image) -> None:
    image.cast("uchar").jpegsave(str(target), Q=95, subsample_mode="on")


def edge(source: Path, target: Path) -> None:
    weights = pyvips.Image.new_from_array(EDGES.tolist())
    write(target, _read(source).conv(weights, precision="integer"))


def grayscale(source: Path, target: Path) -> None:
    write(target, _grey(source))


def unsharp(source: Path, target: Path) -> None:
    photo = _read(source)
    write(target, photo * 2.5 - photo.gaussblur(2.0, min_ampl=0.01) * 1.5)


def sobel(source: Path, target: Path) -> None:
    write(target, _grey(source).sobel())


def kernel5(source: Path, target: Path) -> None:
    weights = pyvips.Image.new_from_array(BLUR.tolist(), scale=273)
    write(target, _read(source).conv(weights, precision="integer"))


def rotate(source: Path, target: Path) -> None:
    photo = pyvips.Image.new_from_file(str(source), memory=True)
    x, y = (photo.width - 1) / 2, (photo.height - 1) / 2
    cos, sin = 0.75**0.5, 0.5
    area = [0, 0, photo.width, photo.height]
    write(target, photo.affine([cos, sin, -sin, cos], idx=-x, idy=-y, odx=x, ody=y, oarea=area))


def threshold(source: Path, target: Path) -> None:
    write(target, _grey(source) > 127.5)
