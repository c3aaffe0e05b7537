"""Grains that fill the field: etched metal sections, foams, and crystals packed side to side."""
import cv2
import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array, Random, chance, rotation
from .noise import blurred, clouds, ramp, rough


def tessellation(random: Random, size: int, typical: float) -> Array:
    """Labels of a Voronoi diagram whose cells may be uneven, stretched and wavy."""
    count = int(np.clip((size / (2.3 * typical)) ** 2, 6, 500))
    weights = random.uniform(0.5, 1.3, 3 * count) ** random.choice([0, 1, 2.5])
    seeds: list[Array] = []
    spacing = random.uniform(0.35, 0.8) * size / np.sqrt(count)
    for point, weight in zip(random.uniform(-5, size + 5, (3 * count, 2)), weights):
        if len(seeds) < count and (not seeds or np.hypot(*(np.array(seeds) - point).T).min() > spacing * weight):
            seeds.append(point)
    waviness = random.choice([0, 0.06, 0.16]) * typical
    places = np.stack([axis + waviness * clouds(random, size, 1.5 * typical) for axis in np.indices((size, size))], -1)
    stretch = rotation(random.uniform(0, 7)) * [1, random.choice([1, 1, 0.75, 0.5])]
    # A third coordinate makes it a power diagram, in which large cells lie beside small ones.
    heights = random.uniform(0, random.choice([0, 1.4]) * typical, (len(seeds), 1))
    pixels = np.pad(places.reshape(-1, 2) @ stretch, ((0, 0), (0, 1)))
    nearest = cKDTree(np.hstack([np.array(seeds) @ stretch, heights])).query(pixels)[1]
    return np.asarray(nearest.reshape(size, size) + 1, np.int32)


def wall_distance(labels: Array) -> Array:
    as_float = labels.astype(np.float32)
    cross = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
    inner = cv2.dilate(as_float, cross) == cv2.erode(as_float, cross)
    return blurred(cv2.distanceTransform(inner.astype(np.uint8), cv2.DIST_L2, 5) + 0.5, 0.5)


def section(random: Random, size: int, typical: float) -> tuple[Array, Array]:
    """A polished and etched section: lines of uneven strength between grains of slightly different greys."""
    labels = tessellation(random, size, typical)
    count = labels.max() + 1
    line = random.choice([0, 1], p=[0.15, 0.85]) * random.uniform(0.15, 0.6)
    greys = random.normal(0, random.choice([0.005, 0.04, 0.12]) if line else 0.15, count)
    strength = np.clip(1 + random.uniform(0, 0.5) * clouds(random, size, typical), 0.1, 2)
    width = random.uniform(0.7, 1 + typical / 12) * np.exp(random.uniform(0, 0.25) * clouds(random, size, typical))
    image = 0.7 + greys[labels] - line * strength * np.exp(-(wall_distance(labels) / width) ** 2)
    if chance(random, 0.3):
        y, x = np.indices((size, size))
        ways, pitch = random.uniform(0, 7, count)[labels], random.uniform(3, 7)
        lamellae = np.sin((x * np.cos(ways) + y * np.sin(ways)) * 2 * np.pi / pitch) * 0.08 - random.uniform(0, 0.35)
        image += lamellae * (random.random(count) < 0.3)[labels]
    if chance(random, 0.5):
        image -= random.uniform(0.1, 0.4) * ramp(clouds(random, size, random.uniform(1.5, 3)) - random.uniform(2.2, 3))
    image += rough(random, size, random.uniform(1.5, 6)) * random.uniform(0, 0.05, count)[labels] * random.random()
    return image.astype(np.float32), labels


def foam(random: Random, size: int, typical: float) -> tuple[Array, Array]:
    """Rounded cells between walls, which thicken where three meet. As with a droplet, its wall is part of a cell."""
    labels = tessellation(random, size, typical)
    count = labels.max() + 1
    distance = wall_distance(labels)
    wall, rounding = random.uniform(0.6, 1 + typical / 7), random.uniform(0.05, 0.3) * typical
    # The smoothed distance is low where walls meet, so cutting at it rounds each cell's corners.
    smooth = blurred(distance, rounding)
    inside = np.minimum(distance - wall, 2 * (smooth - 0.72 * rounding - 0.3 * wall))
    contrast = random.uniform(0.2, 0.6)
    slope = cv2.Sobel(smooth, cv2.CV_32F, 1, 0) / 8 * random.normal(0, 0.25)
    bowl = random.uniform(-0.2, 0.8) * np.exp(-np.maximum(inside, 0) / random.uniform(1, 1 + typical / 2))
    cell = contrast * (np.exp(random.normal(0, random.uniform(0.02, 0.3), count))[labels] - bowl + slope)
    if chance(random, 0.4):
        behind = wall_distance(tessellation(random, size, typical))
        cell -= random.uniform(0.03, 0.2) * contrast * blurred(np.exp(-(behind / wall) ** 2), random.uniform(1, 3))
    image = 0.2 + ramp(inside) * cell + rough(random, size, random.uniform(1.5, 8)) * random.uniform(0, 0.03)
    if chance(random, 0.3):
        image += random.uniform(0.1, 0.4) * ramp(-inside - random.uniform(0.8, 2))
    return image.astype(np.float32), labels * (inside > -wall)
