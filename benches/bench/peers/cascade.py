"""Prints the seconds that OpenCV's Haar cascade takes on a photo. Run it with OpenCV 4."""

import sys
import time
from pathlib import Path

import cv2

if __name__ == "__main__":
    model = Path(cv2.__file__).parent / "data" / "haarcascade_frontalface_default.xml"
    cascade = cv2.CascadeClassifier(str(model))
    times = []
    for _ in range(3):
        start = time.perf_counter()
        cascade.detectMultiScale(cv2.imread(sys.argv[1], cv2.IMREAD_GRAYSCALE))
        times.append(time.perf_counter() - start)
    print(sorted(times)[1])
