"""Whether a peer did the same work as our program."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from . import inputs

Comparison = Callable[[str, Any], str | None]
"""Takes what ours printed and what a peer returned, and says how they differ, if they do."""

NUMBER = re.compile(r"-?(?:\d+\.?\d*(?:e[-+]?\d+)?|\binf\b|\bnan\b)", re.IGNORECASE)


def same_numbers(relative: float = 1e-9, absolute: float = 0.0) -> Comparison:
    """The peer returns the number that ours prints, or all of them in a sequence or an array."""

    def compare(printed: str, result: Any) -> str | None:
        ours, theirs = [float(word) for word in NUMBER.findall(printed)], np.ravel(result)
        if ours and len(ours) == len(theirs) and np.allclose(ours, theirs, relative, absolute):
            return None
        return f"gives {result}, and ours prints {printed.strip()!r}"

    return compare


def same_picture(ours: Path, theirs: Path, tolerance: float | None = None) -> Comparison:
    """Both write a file. The tolerance is in grey levels, on average."""
    # Peers round differently, and JPEG magnifies that.
    usual = 2.5 if ours.suffix == ".jpg" else 0.05

    def compare(_printed: str, _result: Any) -> str | None:
        mine, other = (inputs.read(path, cv2.IMREAD_UNCHANGED) for path in (ours, theirs))
        if mine.shape != other.shape:
            return f"has the shape {other.shape}, and ours {mine.shape}"
        difference = float(np.mean(cv2.absdiff(mine, other)))
        if difference > (usual if tolerance is None else tolerance):
            return f"differs from ours by {difference:.2f} grey levels"
        return None

    return compare
