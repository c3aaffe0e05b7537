"""Where grains lie: apart, in clumps, in packed layers or in heaps. Later grains lie on earlier ones."""
from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np

from ..arrays import Array, Random, chance, log_uniform, rotation
from .shapes import Family

MOST_GRAINS = 500
MARGIN = 8
#: Deviations of the logarithm of the size.
SPREADS = (0.04, 0.12, 0.25, 0.4, 0.6)


@dataclass(frozen=True)
class Grain:
    """A grain's place in the picture, and each pixel's signed distance to its outline, positive inside."""
    box: tuple[slice, slice]
    distance: Array
    centre: Array
    radius: float
    angle: float


def box_of(polygon: Array, size: int, margin: int) -> tuple[slice, slice] | None:
    left, top = (max(0, int(v) - margin) for v in polygon.min(0))
    right, bottom = (min(size, int(v) + margin + 1) for v in polygon.max(0))
    return (slice(top, bottom), slice(left, right)) if min(right - left, bottom - top) > margin + 1 else None


def mask_of(polygon: Array, box: tuple[slice, slice], fineness: int = 1) -> Array:
    rows, columns = box
    mask = np.zeros(((rows.stop - rows.start) * fineness, (columns.stop - columns.start) * fineness), np.uint8)
    points = (polygon - [columns.start - 0.5, rows.start - 0.5]) * fineness - 0.5
    return np.asarray(cv2.fillPoly(mask, [(points * 16).astype(np.int32)], 1, shift=4))


def grain_of(polygon: Array, size: int, radius: float, angle: float) -> Grain | None:
    box = box_of(polygon, size, MARGIN)
    if box is None:
        return None
    fineness = 3 if radius < 6 else 2 if radius < 20 else 1
    mask = mask_of(polygon, box, fineness)
    if not mask.any() or mask.all():
        return None
    fine = cv2.distanceTransform(mask, cv2.DIST_L2, 5) - cv2.distanceTransform(1 - mask, cv2.DIST_L2, 5) + 0.5 - mask
    distance = cv2.resize(fine, None, fx=1 / fineness, fy=1 / fineness, interpolation=cv2.INTER_AREA) / fineness
    return Grain(box, distance, polygon.mean(0), radius, angle)


def take_place(polygon: Array, taken: Array, allowed: Array, overlap: float) -> int | None:
    """Marks a polygon as taken, and gives its area. None if it strays, or has over `overlap` of its area on others."""
    box = box_of(polygon, len(taken), 1)
    if box is None:
        return None
    mask = mask_of(polygon, box)
    area = np.count_nonzero(mask)
    if np.count_nonzero(taken[box] & mask) > overlap * area or (mask > allowed[box]).any():
        return None
    taken[box] |= mask
    return area


def radii(random: Random, typical: float, spreads: tuple[float, ...]) -> Callable[[], float]:
    """A log-normal spread of half-widths, sometimes with a second population of fines."""
    spread = random.choice(spreads)
    fines = random.uniform(0.2, 0.8) if typical > 7 and chance(random, 0.25) else 0
    fine = log_uniform(random, 2.5, max(3, typical / 3))

    def radius() -> float:
        value = fine * np.exp(random.normal(0, 0.2)) if chance(random, fines) else typical * np.exp(
            spread * np.clip(random.normal(), -2.2, 2.2))
        return float(max(value, 2.2))
    return radius


def dropped(random: Random, allowed: Array, family: Family, typical: float, *,
            cover: float, cling: float, overlap: float, spreads: tuple[float, ...] = SPREADS,
            scatter: float = 7) -> list[Grain]:
    """Drops grains until they would `cover` that share of the allowed area.

    They point within `scatter` radians of one direction. A share `cling` lands against an earlier grain, and may line up
    with that instead. None may have more than `overlap` of its area on others.
    """
    size = len(allowed)
    radius_of = radii(random, typical, spreads)
    aligned, direction = random.choice([0, 0.5, 0.9]), random.uniform(0, 7)
    taken = np.zeros((size, size), np.uint8)
    placed: list[tuple[Array, float, float]] = []
    left = cover * allowed.sum()
    for _ in range(MOST_GRAINS):
        if left <= 0:
            break
        radius, outline = radius_of(), family.outline()
        for _ in range(3):
            angle = direction + random.uniform(-scatter, scatter)
            centre = random.uniform(-radius / 2, size + radius / 2, 2)
            shape = outline * radius @ rotation(angle).T
            if placed and chance(random, cling):
                neighbour, _, neighbours_angle = placed[random.integers(len(placed))]
                way = random.uniform(0, 7)
                if chance(random, aligned):
                    angle = neighbours_angle + random.normal(0, 0.08)
                    way = angle + random.choice([-1, 1]) * np.pi / 2 + random.normal(0, 0.3)
                    shape = outline * radius @ rotation(angle).T
                unit = np.array([np.cos(way), np.sin(way)])
                middle = neighbour.mean(0)
                apart = ((neighbour - middle) @ unit).max() - (shape @ unit).min()
                centre = middle + unit * (apart - radius * random.uniform(0, 0.1 + min(overlap, 0.4) * 2.5))
            polygon = shape + centre
            area = take_place(polygon, taken, allowed, overlap)
            if area is None:
                continue
            placed.append((polygon, radius, angle))
            left -= area
            break
    return [grain for polygon, radius, angle in placed if (grain := grain_of(polygon, size, radius, angle))]


def packed(random: Random, allowed: Array, family: Family, typical: float, spacing: float) -> list[Grain]:
    """One layer in rows, `spacing` widths apart, with vacancies and bare patches."""
    size = len(allowed)
    typical = max(typical, size / 50 / spacing)
    pitch = 2 * typical * spacing
    jitter, tilt, spin = random.uniform(0, 0.07), random.uniform(0, 7), random.choice([0.05, 0.15, 3])
    stagger, vacancies = random.choice([0.5, 0.5, 0]), random.choice([0, 0.03, 0.2])
    reach = int(size / pitch) + 2
    grains = []
    for row in range(-reach, reach):
        for column in range(-reach, reach):
            place = np.array([(column + stagger * row) * family.aspect, row * np.sqrt(1 - stagger ** 2)])
            centre = rotation(tilt) @ (place + random.normal(0, jitter, 2)) * pitch + size / 2
            x, y = np.clip(centre, 0, size - 1).astype(int)
            if np.abs(centre - [x, y]).max() > typical or not allowed[y, x] or chance(random, vacancies):
                continue
            radius = typical * np.exp(random.normal(0, jitter))
            angle = tilt + random.normal(0, spin if family.aspect < 1.2 else 0.05)
            outline = family.outline()
            outline = outline / np.sqrt(cv2.contourArea(outline.astype(np.float32)) / (np.pi * family.aspect))
            grains.append(grain_of(outline * radius @ rotation(angle).T + centre, size, radius, angle))
    return [grain for index in random.permutation(len(grains)) if (grain := grains[index])]
