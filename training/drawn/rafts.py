"""Soft or sintered grains, pressed into compact rafts with single ones around.

From afar a raft has the outline and texture of one ragged grain. Only notches, faint seams and its neighbours tell.
"""
import cv2
import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from .layouts import Grain, dropped
from .noise import clouds, rough
from .shapes import compact_family


def rafts(random: Random, size: int, typical: float) -> list[Grain]:
    family = compact_family(random, (0.55, 0.3, 0.1, 0.05, 0, 0))
    heights = clouds(random, size, typical * random.uniform(5, 12))
    patches = np.asarray(heights > np.quantile(heights, random.uniform(0.4, 0.8)), np.uint8)
    spreads = (float(random.choice([0.06, 0.15, 0.3])),)
    return (dropped(random, patches, family, typical, cover=1.2, cling=0.75, overlap=random.uniform(0.1, 0.3),
                    spreads=spreads)
            + dropped(random, 1 - patches, family, typical, cover=log_uniform(random, 0.03, 0.25), cling=0.2,
                      overlap=0.1, spreads=spreads))


def pressed(random: Random, labels: Array, typical: float) -> Array:
    """Each grain has its own grey and mottle, and dims a little towards its neighbours."""
    ground, contrast = 0.15, random.uniform(0.25, 0.6)
    count = labels.max() + 1
    greys = np.exp(random.normal(0, random.choice([0.04, 0.12, 0.3]), count)).astype(np.float32)
    greys[0] = 0
    cross = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
    numbers = labels.astype(np.uint16)
    interior = np.asarray(cv2.dilate(numbers, cross) == cv2.erode(numbers, cross), np.uint8)
    depth = cv2.distanceTransform(interior, cv2.DIST_L2, 3)
    seam = random.uniform(0.15, 0.55) * (-0.6 if chance(random, 0.15) else 1)
    shading = 1 - seam * np.exp(-depth / log_uniform(random, 0.8, max(1, typical / 2.5)))
    mottle = rough(random, len(labels), log_uniform(random, 1.5, max(2, typical / 2))) * 0.22 * random.random()
    return np.asarray(ground + contrast * greys[labels] * shading * np.exp(mottle), np.float32)
