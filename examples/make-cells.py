"""Renders cells.tif: three 12-bit frames of 19 round cells, which fade as a dye does."""

from pathlib import Path

import numpy as np
import tifffile

SIDE, CELLS, BACKGROUND = 192, 19, 200
BRIGHTNESS = (3000, 2000, 1000)

random = np.random.default_rng(4)
row, col = np.ogrid[:SIDE, :SIDE]
centres: list[np.ndarray] = []
while len(centres) < CELLS:
    centre = random.uniform(15, SIDE - 15, 2)
    # Near enough for some to touch.
    if all(np.hypot(*(centre - other)) > 20 for other in centres):
        centres.append(centre)
disks = [np.clip(random.uniform(10, 13) - np.hypot(row - y, col - x), 0, 1) for y, x in centres]
frames = [random.poisson(BACKGROUND + level * np.max(disks, axis=0)) for level in BRIGHTNESS]
tifffile.imwrite(
    Path(__file__).with_name("cells.tif"),
    np.array(frames, np.uint16),
    photometric="minisblack",
    compression="zlib",
    metadata=None,
)
