"""Milled chips, shavings and sponge. Their necks, facets and crevices look like boundaries, and are none."""
import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from .layouts import Grain, dropped
from .looks import Paint, dome_of, lay, offsets
from .noise import ramp, rough
from .shapes import Family, chip, lump, strand, wobble


def ragged_family(random: Random) -> Family:
    jagged, shavings = random.uniform(0.1, 0.35), random.choice([0, 0.1, 0.3])
    body, highest = chip if chance(random, 0.6) else lump, int(random.integers(6, 20))

    def outline() -> Array:
        shape = (strand(random.uniform(2, 5), random.choice([0, 0.6]), random.normal(0, 0.6)) if chance(random, shavings)
                 else body(random, random.random()) * [np.exp(random.uniform(0, 0.8)), 1])
        return np.asarray(shape * wobble(random, jagged, highest)[:, None])
    return Family(outline, 1.5)


def craggy(random: Random, size: int, typical: float, ground: float) -> Paint:
    """A rough surface under secondary electrons: slopes glow, hollows are dim, and each facet has its own grey."""
    base, varied = random.uniform(0.25, 0.55), random.uniform(0.03, 0.2)
    rim, dome, way = random.uniform(0, 0.4), random.uniform(-0.1, 0.3), random.uniform(0, 7)
    shade, shade_width = random.uniform(0.25, 0.7), random.uniform(1, 3)
    facets = random.uniform(0, 0.35)
    heights = rough(random, size, log_uniform(random, max(2, typical / 5), max(3, typical)))
    down, across = np.gradient(heights)
    slopes = (across * np.cos(way) + down * np.sin(way), np.hypot(across, down), heights)
    relief = sum(random.uniform(0.03, 0.28) * (each - each.mean()) / each.std() for each in slopes)

    def paint(image: Array, grain: Grain) -> None:
        height, width = grain.distance.shape
        y, x = random.integers(size - height + 1), random.integers(size - width + 1)
        place = slice(y, y + height), slice(x, x + width)
        value = (np.asarray(relief)[place] * random.uniform(0.4, 1.3) + dome * (dome_of(grain) - 0.6)
                 + rim * np.exp(-np.maximum(grain.distance, 0) / 1.2))
        for _ in range(random.integers(1, 5)):
            edge = offsets(grain, random.uniform(0, 7)) - random.uniform(0, 1) + 0.1 * heights[place]
            value += random.normal(0, facets) * ramp(edge * grain.radius, 1.5)
        image[grain.box] *= 1 - shade * np.exp(np.minimum(grain.distance, 0) / shade_width)
        lay(image, grain, ground + base * np.exp(np.clip(value, -1.2, 0.8) + random.normal(0, varied)))
    return paint


def ragged_powder(random: Random, size: int, typical: float) -> tuple[Array, list[Grain]]:
    ground = random.uniform(0.03, 0.25)
    image = np.full((size, size), ground, np.float32)
    grains = dropped(random, np.ones((size, size), np.uint8), ragged_family(random), typical,
                     cover=random.uniform(0.15, 0.75), cling=random.choice([0, 0.3, 0.7]),
                     overlap=random.choice([0.01, 0.05, 0.2]), spreads=(0.25, 0.4, 0.6))
    paint = craggy(random, size, typical, ground)
    for grain in grains:
        paint(image, grain)
    return image, grains
