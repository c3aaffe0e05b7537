"""An outlined picture, made ready to be cropped: its pyramid, and what the network should say of each pixel."""
from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np
from scipy import ndimage

from .arrays import Array

#: As in src/segmentation/network/pyramid.ts: these percentiles become -1 and 1, and values are cut off at ±LIMIT.
PERCENTILES = (0.1, 99.9)
LIMIT = 1.5
#: Ragged grains and long ones are the kinds that come out in pieces. They are shown up to this many times as often:
#: when hollows are this share of their hull, or they are this many widths long.
MOST_ODDS, MOST_HOLLOW, MOST_LENGTH = 2, 0.2, 4.5


@dataclass(frozen=True)
class Picture:
    #: The normalised image and its halvings.
    levels: list[Array]
    #: 0 for the ground, and grains from 1 with none missing.
    labels: Array
    #: Each pixel's distance from its grain's outline, as a share of the greatest in that grain.
    depth: Array
    #: By label: the diameter of the largest disc inside the grain, that disc's centre as x, y, and the odds of showing it.
    widths: Array
    centres: Array
    odds: Array
    #: Nonzero on ground that may hold a grain that nobody outlined. Nothing is asked of it.
    unknown: Array | None = None


def normalised(image: Array) -> Array:
    low, high = np.percentile(image, PERCENTILES)
    if high <= low:
        low, high = image.min(), max(image.max(), image.min() + 1e-30)
    return np.asarray(np.clip((image - low) / (high - low) * 2 - 1, -LIMIT, LIMIT), np.float32)


def odds_of(mask: Array, width: float) -> float:
    outline = max(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0], key=len)
    hull = cv2.contourArea(cv2.convexHull(outline))
    # The steps of the pixel grid make hollows of about a third of a pixel along any outline.
    hollow = (hull - cv2.contourArea(outline) - cv2.arcLength(outline, True) / 3) / max(hull, 1)
    length = np.count_nonzero(mask) / width ** 2
    return float(np.interp(max(hollow / MOST_HOLLOW, 2 * length / MOST_LENGTH - 1), (0, 1), (1, MOST_ODDS)))


def prepared(image: Array, given_labels: Array) -> Picture:
    present = np.bincount(given_labels.ravel()) > 0
    present[0] = True
    labels = (np.cumsum(present) - 1).astype(np.uint16)[given_labels]
    depth = np.zeros(labels.shape, np.float32)
    widths, centres = np.ones(present.sum(), np.float32), np.zeros((present.sum(), 2))
    odds = np.zeros(present.sum())
    for label, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        top, left = max(rows.start - 1, 0), max(columns.start - 1, 0)
        box = slice(top, rows.stop + 1), slice(left, columns.stop + 1)
        mine = labels[box] == label
        distance = np.minimum(cv2.distanceTransform(mine.astype(np.uint8), cv2.DIST_L2, 5), max(labels.shape)) - 0.5
        _, deepest, _, (x, y) = cv2.minMaxLoc(distance)
        depth[box][mine] = distance[mine] / deepest
        widths[label], centres[label] = 2 * deepest + 0.5, (left + x, top + y)
        odds[label] = odds_of(mine.astype(np.uint8), widths[label])
    levels = [normalised(image.astype(np.float32))]
    while min(levels[-1].shape) > 24:
        height, width = (side // 2 for side in levels[-1].shape)
        levels.append(cv2.resize(levels[-1][:2 * height, :2 * width], (width, height), interpolation=cv2.INTER_AREA))
    return Picture(levels, labels, depth, widths, centres, odds)


def partly_outlined(picture: Picture) -> Picture:
    """Marks as unknown the ground that is a third of the way to the grains' grey, but for a rim round each outline."""
    image, is_ground = cv2.GaussianBlur(picture.levels[0], (0, 0), 1), picture.labels == 0
    if is_ground.all() or not is_ground.any():
        return picture
    ground, grain = np.median(image[is_ground]), np.median(image[~is_ground])
    looks_like_grain = is_ground & ((image - ground) * np.sign(grain - ground) > abs(grain - ground) / 3)
    square = np.ones((3, 3), np.uint8)
    objects = cv2.morphologyEx(looks_like_grain.astype(np.uint8), cv2.MORPH_OPEN, square)
    off_outlines = cv2.erode(is_ground.astype(np.uint8), square)
    return replace(picture, unknown=cv2.dilate(objects, square, iterations=2) & off_outlines)


def read_outlined(path: Path) -> tuple[Array, Array]:
    """Reads `SET/images/NAME.*` with its labels, `SET/truth/NAME.png`."""
    truth = path.parent.parent / 'truth' / f'{path.stem}.png'
    image = cv2.imread(str(path), cv2.IMREAD_GRAYSCALE | cv2.IMREAD_ANYDEPTH)
    if image is None:
        raise SystemExit(f'{path}: not an image that can be read. Save it as PNG or TIFF, or move it away.')
    labels = cv2.imread(str(truth), cv2.IMREAD_UNCHANGED) if truth.exists() else None
    if labels is None or labels.shape != image.shape:
        raise SystemExit(f'{truth}: missing, in colour, or not the size of {path.name}. '
                         'Save its labels there as a grey PNG, with 0 for the ground and one value for each grain.')
    return image, labels
