"""Strings of touching beads among rods of the same width, as in soot or a smear of cocci and bacilli.

Only their necks tell the two apart, and those are slight when the beads are a few pixels wide.
"""
import numpy as np

from ..arrays import Array, Random, chance, log_uniform, rotation
from .layouts import Grain, grain_of, take_place
from .shapes import compact_family, strand


def strings(random: Random, size: int, typical: float) -> list[Grain]:
    family = compact_family(random, (0.8, 0.2, 0, 0, 0, 0))
    spread, wander = random.choice([0, 0.06, 0.15]), random.choice([0, 0.2, 0.7])
    pitch, rods = random.uniform(0.92, 1.04), random.choice([0, 0.2, 0.5])

    def string(place: Array, way: float) -> list[tuple[Array, float, float]]:
        if chance(random, rods):
            return [(strand(random.uniform(2, 5), 0, 0) * typical @ rotation(way).T + place, typical, way)]
        beads = []
        for _ in range(random.integers(1, 8)):
            radius = typical * np.exp(random.normal(0, spread))
            outline = family.outline() * radius
            step = rotation(way)[:, 0] * pitch * np.ptp(outline[:, 0]) / 2
            beads.append((outline @ rotation(way).T + place + step, radius, way))
            place, way = place + 2 * step, way + random.normal(0, wander)
        return beads

    taken, anywhere = np.zeros((size, size), np.uint8), np.ones((size, size), np.uint8)
    grains = []
    for _ in range(int(log_uniform(random, 0.08, 0.35) * size ** 2 / (12 * typical ** 2))):
        for polygon, radius, angle in string(random.uniform(0, size, 2), random.uniform(0, 7)):
            if take_place(polygon, taken, anywhere, 0.15) is None:
                break
            grains.append(grain_of(polygon, size, radius, angle))
    return [grain for grain in grains if grain]
