"""Outlines of grains, as polygons about the origin that are 2 units wide across their narrow way."""
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Random, chance, log_uniform

TURN = np.linspace(0, 2 * np.pi, 72, endpoint=False)


def polar(radii: Array) -> Array:
    return np.stack([radii * np.cos(TURN), radii * np.sin(TURN)], 1)


def wobble(random: Random, amount: float, highest: int) -> Array:
    orders = np.arange(2, highest + 1)[:, None]
    waves = random.normal(0, amount, orders.shape) / orders * np.cos(orders * TURN + random.uniform(0, 7, orders.shape))
    return np.asarray(np.exp(waves.sum(0)))


def faceted(normals: Array, offsets: Array, sharpness: float) -> Array:
    """The polygon inside the given sides. A low `sharpness` rounds its corners."""
    reach = np.maximum(np.cos(TURN[:, None] - normals), 0) / offsets
    return polar(np.minimum((reach ** sharpness).sum(1) ** (-1 / sharpness), 2.2))


def disc(random: Random, _: float) -> Array:
    return polar(wobble(random, 0.01, 3))


def lump(random: Random, style: float) -> Array:
    return polar(wobble(random, 0.04 + 0.16 * style, 4 + int(10 * style)))


def chip(random: Random, style: float) -> Array:
    sides = random.integers(4, 9)
    normals = (np.arange(sides) + random.uniform(-0.3, 0.3, sides)) * 2 * np.pi / sides
    return faceted(normals, random.uniform(0.85, 1.2, sides), 4 + 30 * style ** 2)


def plate(random: Random, style: float) -> Array:
    """A triangle, a hexagon or a truncated triangle between them, as T-grains are."""
    cut = random.choice([1, 2.2, random.uniform(1, 2)], p=[0.2, 0.4, 0.4])
    return faceted(np.arange(6) * np.pi / 3, np.tile([1, cut], 3), 5 + 50 * style ** 2)


def cube(random: Random, style: float) -> Array:
    return faceted(np.arange(4) * np.pi / 2, random.uniform(0.95, 1.1, 4), 3 + 30 * style ** 2)


def star(random: Random, style: float) -> Array:
    return polar((1.1 + (0.08 + 0.37 * style) * np.cos(random.integers(4, 10) * TURN)) * wobble(random, 0.1, 9))


def strand(aspect: float, taper: float, bend: float) -> Array:
    """A rod with round ends (`taper` 0), or a spindle (`taper` 1), bent through `bend` radians."""
    along = aspect * np.cos(TURN)
    cap = np.sqrt(np.clip(1 - np.maximum(np.abs(along) - aspect + 1, 0) ** 2, 0, 1))
    across = np.sign(np.sin(TURN)) * ((1 - taper) * cap + taper * 1.1 * np.sin(TURN) ** 2)
    if abs(bend) < 0.01:
        return np.stack([along, across], 1)
    radius = 2 * aspect / bend
    return np.stack([(radius - across) * np.sin(along / radius), radius - (radius - across) * np.cos(along / radius)], 1)


COMPACT: list[Callable[[Random, float], Array]] = [disc, lump, chip, plate, cube, star]


@dataclass(frozen=True)
class Family:
    """The shapes of one specimen."""
    outline: Callable[[], Array]
    aspect: float


def compact_family(random: Random, odds: tuple[float, ...] = (0.3, 0.21, 0.21, 0.14, 0.1, 0.04)) -> Family:
    kinds = random.choice(len(COMPACT), 2, p=odds)
    mixture = random.choice([0, 0.3])
    style = random.random()
    stretch = random.choice([0, 0.15, 0.4, 0.7], p=[0.35, 0.3, 0.25, 0.1])

    def outline() -> Array:
        shape = COMPACT[kinds[int(chance(random, mixture))]](random, style)
        return np.asarray(shape * [np.exp(stretch * random.uniform(0.2, 1.4)), 1])
    return Family(outline, float(np.exp(0.8 * stretch)))


def long_family(random: Random, fibres: float = 0.2) -> Family:
    is_fibre = chance(random, fibres)
    aspect = log_uniform(random, 8, 25) if is_fibre else log_uniform(random, 1.8, 9)
    taper = 0 if is_fibre else random.choice([0, 0, 0.6, 1])
    is_square = chance(random, 0.4)
    strays = random.choice([0, 0, 0.25, 0.5])
    others = compact_family(random)

    def outline() -> Array:
        length = max(1.2, aspect * np.exp(random.normal(0, 0.2)))
        if chance(random, strays):
            return others.outline() * 1.3
        if is_square:
            return np.asarray(cube(random, 0.8) * [length, 1])
        return strand(length, taper, random.normal(0, 0.4) if is_fibre else 0)
    return Family(outline, aspect)


def tabular_family(random: Random) -> Family:
    """An emulsion's sharp plates, with rods among them that are far narrower for their area."""
    rods, aspect = random.choice([0, 0.3, 0.5, 0.7]), log_uniform(random, 3, 8)
    triangles = random.choice([0.3, 0.7, 1])

    def outline() -> Array:
        if chance(random, rods):
            return np.asarray(np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * [aspect, 1] / np.sqrt(aspect))
        sides = 3 if chance(random, triangles) else 6
        corners = np.arange(sides) * 2 * np.pi / sides
        return np.asarray(np.stack([np.cos(corners), np.sin(corners)], 1) / np.cos(np.pi / sides))
    return Family(outline, 1)
