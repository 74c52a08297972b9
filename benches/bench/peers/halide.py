"""Halide, scheduled by hand, parallel and vectorised. OpenCV reads and writes its files."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import cv2
import halide as hl
import numpy as np

from ..inputs import BLUR, HEAT_STEPS, LIFE_STEPS, MANDELBROT_SIZE, read, read_grey, write

x, y, strip, row = hl.Var("x"), hl.Var("y"), hl.Var("strip"), hl.Var("row")
Definition = Callable[[Any, Any], None]


@cache
def _compiled(define: Definition, floats: bool = False) -> Any:
    source, result = hl.ImageParam(hl.Float(32) if floats else hl.UInt(8), 2), hl.Func("result")
    define(source, result)
    return result.compile_to_callable([source])


def _schedule(result: Any, lanes: int, *stages: Any) -> None:
    result.split(y, strip, row, 64).parallel(strip).vectorize(x, lanes)
    for stage in stages:
        stage.store_at(result, strip).compute_at(result, row).vectorize(x, lanes)


def _apply(define: Definition, pixels: np.ndarray, target: Path) -> None:
    """Channels stay interleaved, so that a neighbour is three bytes away and needs no shuffle."""
    flat = pixels.reshape(pixels.shape[0], -1)
    result = np.empty_like(flat)
    _compiled(define)(flat, result)
    write(target, result.reshape(pixels.shape))


def _byte(value: Any) -> Any:
    return hl.u8(hl.i32(hl.clamp(value + 0.5, 0.0, 255.0)))


def _edge(source: Any, result: Any) -> None:
    near = hl.BoundaryConditions.repeat_edge(source)
    ring = sum(hl.i16(near[x + 3 * i, y + j]) for i in (-1, 0, 1) for j in (-1, 0, 1))
    result[x, y] = hl.u8(hl.clamp(9 * hl.i16(near[x, y]) - ring, 0, 255))
    _schedule(result, 64)


def _unsharp(source: Any, result: Any) -> None:
    weights = [hl.f32(float(weight)) for weight in cv2.getGaussianKernel(13, 2.0).ravel()[6:]]
    wide, down = hl.Func("wide"), hl.Func("down")
    wide[x, y] = hl.f32(hl.BoundaryConditions.repeat_edge(source)[x, y])
    pairs = list(enumerate(weights))[1:]
    down[x, y] = weights[0] * wide[x, y] + sum(w * (wide[x, y - i] + wide[x, y + i]) for i, w in pairs)
    blurred = weights[0] * down[x, y] + sum(w * (down[x - 3 * i, y] + down[x + 3 * i, y]) for i, w in pairs)
    result[x, y] = _byte(2.5 * wide[x, y] - 1.5 * blurred)
    _schedule(result, 32, wide, down)


def _sobel(source: Any, result: Any) -> None:
    near = hl.BoundaryConditions.repeat_edge(source)
    taps = ((-1, 1), (0, 2), (1, 1))
    across = sum(w * (hl.i16(near[x + 1, y + i]) - hl.i16(near[x - 1, y + i])) for i, w in taps)
    down = sum(w * (hl.i16(near[x + i, y + 1]) - hl.i16(near[x + i, y - 1])) for i, w in taps)
    result[x, y] = _byte(hl.hypot(hl.f32(across), hl.f32(down)))
    _schedule(result, 32)


def _kernel5(source: Any, result: Any) -> None:
    near = hl.BoundaryConditions.repeat_edge(source)
    terms = (int(w) * hl.i32(near[x + 3 * (i - 2), y + j - 2]) for (j, i), w in np.ndenumerate(BLUR))
    result[x, y] = hl.u8((sum(terms) + 136) // 273)
    _schedule(result, 32)


def _life(source: Any, result: Any) -> None:
    """The board has a margin of one cell, which the caller fills from the opposite side."""
    count = sum(source[x + i, y + j] for i in range(3) for j in range(3))
    result[x, y] = hl.u8((count == 3) | ((count == 4) & (source[x + 1, y + 1] == 1)))
    _schedule(result, 64)


HEAT_STEPS_AT_ONCE = 4


def _heat(source: Any, result: Any) -> None:
    """Several steps in one sweep, each kept in a few rows."""
    bounds = [(0, source.width()), (0, source.height())]
    stages = [hl.Func(f"step{step}") for step in range(HEAT_STEPS_AT_ONCE - 1)]
    for before, after in zip([source, *stages], [*stages, result], strict=True):
        u = hl.BoundaryConditions.repeat_edge(before, bounds)
        after[x, y] = hl.f32(0.2) * (u[x, y] + u[x - 1, y] + u[x + 1, y] + u[x, y - 1] + u[x, y + 1])
    _schedule(result, 16, *stages)


def edge(source: Path, target: Path) -> None:
    _apply(_edge, read(source), target)


def unsharp(source: Path, target: Path) -> None:
    _apply(_unsharp, read(source), target)


def sobel(source: Path, target: Path) -> None:
    _apply(_sobel, read_grey(source), target)


def kernel5(source: Path, target: Path) -> None:
    _apply(_kernel5, read(source), target)


def life(source: Path, target: Path) -> None:
    now = np.pad((read_grey(source) > 127).astype(np.uint8), 1)
    after = np.empty_like(now)
    for _ in range(LIFE_STEPS):
        now[0], now[-1] = now[-2], now[1]
        now[:, 0], now[:, -1] = now[:, -2], now[:, 1]
        _compiled(_life)(now, after[1:-1, 1:-1])
        now, after = after, now
    write(target, now[1:-1, 1:-1] * 255)


def heat(source: Path, target: Path) -> None:
    now = read_grey(source).astype(np.float32)
    after = np.empty_like(now)
    for _ in range(HEAT_STEPS // HEAT_STEPS_AT_ONCE):
        _compiled(_heat, floats=True)(now, after)
        now, after = after, now
    write(target, cv2.convertScaleAbs(now))


@cache
def _mandelbrot() -> Any:
    """Halide cannot leave a loop early, so every pixel takes every step, in vectors."""
    cx = hl.f64(3) * hl.f64(x) / MANDELBROT_SIZE - 2
    cy = hl.f64(3) * hl.f64(y) / MANDELBROT_SIZE - hl.f64(1.5)
    state, result, step = hl.Func("state"), hl.Func("result"), hl.RDom([(0, 255)])
    state[x, y] = (hl.f64(0), hl.f64(0), hl.f64(0))
    re, im, count = (state[x, y][part] for part in range(3))
    inside = (re * re + im * im <= 4) & (count == hl.f64(step.x))
    state[x, y] = (re * re - im * im + cx, 2 * re * im + cy, hl.select(inside, count + 1, count))
    result[x, y] = hl.u8(state[x, y][2])
    result.split(x, strip, row, 32).vectorize(row).parallel(y)
    state.compute_at(result, strip).vectorize(x, 32).update().vectorize(x, 32)
    return result.compile_to_callable([])


def mandelbrot(_source: Path, target: Path) -> None:
    counts = np.empty((MANDELBROT_SIZE, MANDELBROT_SIZE), np.uint8)
    _mandelbrot()(counts)
    write(target, counts)
