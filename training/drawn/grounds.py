"""What grains lie on. None of it is a grain. Each ground returns where grains may lie, and paints in place."""
import cv2
import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from .layouts import dropped
from .noise import blurred, clouds, ramp, rough
from .shapes import compact_family


def everywhere(image: Array) -> Array:
    return np.ones(image.shape, np.uint8)


def bare(random: Random, image: Array, _: float) -> Array:
    """A film or stub: patchy, rough or scratched."""
    size = len(image)
    image += clouds(random, size, log_uniform(random, 12, 100)) * 0.05 * random.random() ** 2
    image += rough(random, size, log_uniform(random, 1.3, 9)) * 0.055 * random.random() ** 3
    if chance(random, 0.15):
        marks = np.zeros(image.shape, np.uint8)
        for _ in range(random.integers(1, 12)):
            ends = random.integers(-size, 2 * size, (2, 2)).tolist()
            cv2.line(marks, *ends, int(random.integers(60, 255)), int(random.integers(1, 3)), cv2.LINE_AA)
        image += marks / 255 * random.normal(0, 0.08)
    return everywhere(image)


def dish(random: Random, image: Array, _: float) -> Array:
    """A dish or a round aperture, with or without a rim."""
    size = len(image)
    radius = size * random.uniform(0.36, 0.62)
    centre = size / 2 + random.normal(0, size / 25, (2, 1, 1))
    inside = radius - np.hypot(*(np.indices(image.shape) - centre))
    outside = image.mean() + random.choice([-1, 1]) * random.uniform(0.2, 0.8)
    image += ramp(-inside, random.uniform(1, 4)) * (outside - image)
    rim = random.uniform(1.5, 7)
    if chance(random, 0.7):
        image += ramp(rim / 2 - np.abs(inside - rim / 2)) * random.choice([1, 1, -1]) * random.uniform(0.15, 0.6)
    return np.asarray(inside > rim + 1, np.uint8)


def film(random: Random, image: Array, typical: float) -> Array:
    """A carbon film with holes, which contrast the other way from the grains on it."""
    solid = everywhere(image)
    contrast, lip = random.uniform(0.1, 0.45), random.choice([0, 0.1])
    family = compact_family(random, (0.55, 0.35, 0.1, 0, 0, 0))
    for hole in dropped(random, solid, family, max(20, typical * random.uniform(4, 11)),
                        cover=random.uniform(0.2, 0.6), cling=0, overlap=0):
        if hole.radius > 2.5 * typical:
            image[hole.box] += lip * np.exp(-(hole.distance / 2 + 0.5) ** 2) - contrast * ramp(hole.distance)
            solid[hole.box] &= hole.distance < -1
    return solid


def supports(random: Random, image: Array, typical: float) -> Array:
    """Large, fainter bodies that carry the grains."""
    carrying = np.zeros(image.shape, np.uint8)
    contrast = random.uniform(0.1, 0.35)
    grit = 1 + rough(random, len(image), log_uniform(random, 3, 20)) * random.uniform(0, 0.2)
    family = compact_family(random, (0.2, 0.55, 0.25, 0, 0, 0))
    for body in dropped(random, everywhere(image), family, max(25, typical * random.uniform(6, 14)),
                        cover=random.uniform(0.15, 0.6), cling=0.5, overlap=random.choice([0, 0.3])):
        if body.radius > 4 * typical:
            image[body.box] += contrast * ramp(body.distance) * grit[body.box]
            carrying[body.box] |= body.distance > 0
    return carrying


def grid(random: Random, image: Array, typical: float) -> Array:
    """The lines of a counting chamber or of graph paper."""
    y, x = np.indices(image.shape)
    pitch, width = max(20, typical * random.uniform(4, 12)), random.uniform(0.5, 2.2)
    tilt = random.normal(0, 0.05)
    lines = [ramp(width - np.abs((x * np.cos(way) + y * np.sin(way) + random.uniform(0, pitch)) % pitch - pitch / 2))
             for way in (tilt, tilt + np.pi / 2)]
    image += blurred(np.maximum(*lines), 0.5) * random.choice([1, 1, -1]) * random.uniform(0.1, 0.45)
    return everywhere(image)
