"""Both pattern spectra of a raw byte mask, by a peer of granulo, on one thread.

Usage: spectra.py opencv|skimage|numpy|numpy-kept-heap FILE WIDTH HEIGHT SECONDS
Prints {"ms": the median time, "vertical": [...], "horizontal": [...]}: the area on runs of 1, 2, 3... pixels.
"""

import ctypes
import json
import sys
import time

import numpy as np


def by_openings(mask, area_after):
    """Opens with ever longer lines until nothing is left."""
    spectra = []
    for vertical in (True, False):
        left = [int(np.count_nonzero(mask))]
        while left[-1] > 0:
            length = len(left) + 1
            left.append(area_after(np.ones((length, 1) if vertical else (1, length), np.uint8)))
        spectra.append(-np.diff(left))
    return spectra


def opencv(mask):
    import cv2

    cv2.setNumThreads(1)
    border = dict(borderType=cv2.BORDER_CONSTANT, borderValue=0)
    eroded, opened = np.empty_like(mask), np.empty_like(mask)

    def area_after(line):
        # morphologyEx shifts the result when the line's length is even; opposite anchors do not.
        cv2.erode(mask, line, eroded, anchor=(0, 0), **border)
        cv2.dilate(eroded, line, opened, anchor=(line.shape[1] - 1, line.shape[0] - 1), **border)
        return cv2.countNonZero(opened)

    return lambda: by_openings(mask, area_after)


def skimage(mask):
    from skimage.morphology import opening

    # scikit-image mirrors the image at its frame; the padding makes the outside background.
    padded = np.pad(mask, 1)
    return lambda: by_openings(padded, lambda line: int(np.count_nonzero(opening(padded, line))))


def numpy(mask):
    def along_rows(rows):
        padded = np.zeros((rows.shape[0], rows.shape[1] + 2), bool)
        padded[:, 1:-1] = rows
        line = padded.ravel()
        changes = np.flatnonzero(line[1:] != line[:-1])
        counts = np.bincount(changes[1::2] - changes[::2])
        return (counts * np.arange(len(counts)))[1:]

    return lambda: [along_rows(mask.T), along_rows(mask)]


def numpy_kept_heap(mask):
    """The same, with glibc told to keep freed memory, which spares NumPy's temporaries their page faults."""
    libc = ctypes.CDLL(None)
    if hasattr(libc, "mallopt"):
        m_trim_threshold, m_mmap_threshold = -1, -3
        libc.mallopt(m_trim_threshold, 1 << 30)
        libc.mallopt(m_mmap_threshold, 1 << 25)
    return numpy(mask)


def main(peer, path, width, height, seconds):
    mask = np.fromfile(path, np.uint8).reshape(int(height), int(width))
    run = {"opencv": opencv, "skimage": skimage, "numpy": numpy, "numpy-kept-heap": numpy_kept_heap}[peer](mask)
    times = []
    while sum(times) <= float(seconds):
        start = time.perf_counter()
        vertical, horizontal = run()
        times.append(time.perf_counter() - start)
    ms = 1000 * float(np.median(times))
    print(json.dumps({"ms": ms, "vertical": vertical.tolist(), "horizontal": horizontal.tolist()}))


main(*sys.argv[1:])
