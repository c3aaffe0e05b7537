"""How grains look under each kind of instrument. A look paints one grain onto the picture, in place."""
from collections.abc import Callable

import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from .layouts import Grain
from .noise import ramp, rough

Paint = Callable[[Array, Grain], None]


def offsets(grain: Grain, way: float) -> Array:
    """Each pixel's distance from the centre along the direction `way`, in half-widths."""
    rows, columns = grain.box
    x = np.arange(columns.start, columns.stop, dtype=np.float32) - np.float32(grain.centre[0])
    y = np.arange(rows.start, rows.stop, dtype=np.float32) - np.float32(grain.centre[1])
    return np.asarray((x * np.cos(way) + y[:, None] * np.sin(way)) / grain.radius)


def depth_of(grain: Grain) -> Array:
    return np.asarray(np.clip(grain.distance / max(grain.radius, grain.distance.max()), 0, 1))


def dome_of(grain: Grain) -> Array:
    return np.asarray(np.sqrt(1 - (1 - depth_of(grain)) ** 2))


def texture(random: Random, size: int, typical: float, strongest: float) -> Callable[[Grain], Array]:
    """Surface roughness that does not run on from one grain to the next."""
    field = rough(random, size, log_uniform(random, 1.5, max(3, typical / 1.5))) * strongest * random.random() ** 2

    def under(grain: Grain) -> Array:
        height, width = grain.distance.shape
        y, x = random.integers(size - height + 1), random.integers(size - width + 1)
        return field[y:y + height, x:x + width]
    return under


def lay(image: Array, grain: Grain, value: Array | float, softness: float = 1) -> None:
    image[grain.box] += ramp(grain.distance, softness) * (value - image[grain.box])


def flat(random: Random, size: int, typical: float, ground: float) -> Paint:
    """Even silhouettes, as in backlit photographs, height maps and stained sections."""
    contrast, varied = random.uniform(0.25, 0.7), random.choice([0, 0.05, 0.25])
    grit = texture(random, size, typical, 0.03)

    def paint(image: Array, grain: Grain) -> None:
        lay(image, grain, ground + contrast * np.exp(random.normal(0, varied)) + grit(grain))
    return paint


def scanning(random: Random, size: int, typical: float, ground: float) -> Paint:
    """Secondary electrons: glowing rims, a side that faces the detector, facets, and shade on what lies below."""
    base, varied = random.uniform(0.12, 0.5), random.uniform(0.02, 0.25)
    rim, rim_width = random.uniform(-0.15, 0.45), log_uniform(random, 0.7, max(1.5, typical / 3))
    dome, tilt, way = random.uniform(-0.15, 0.35), abs(random.normal(0, 0.08)), random.uniform(0, 7)
    shade, shade_width = random.uniform(0, 0.5), random.uniform(1, 3)
    facets = random.choice([0, 0, 0.07])
    rise = random.choice([0, 1.0, 1.6])
    grit = texture(random, size, typical, 0.08)

    def paint(image: Array, grain: Grain) -> None:
        inside = np.maximum(grain.distance, 0)
        value = (base + rim * np.exp(-inside / rim_width) + dome * (dome_of(grain) - 0.6) + grit(grain)
                 + tilt * np.clip(offsets(grain, way + random.normal(0, 0.3)), -1.5, 1.5))
        for _ in range(2 if facets else 0):
            edge = offsets(grain, random.uniform(0, 7)) - random.uniform(0.1, 0.7)
            value += random.normal(0, facets) * ramp(edge * grain.radius, 1.5)
        # A grain that lies on others is nearer the detector, and brighter.
        below = float(np.clip(image[grain.box].mean() - ground, 0, 0.5))
        image[grain.box] *= 1 - shade * np.exp(np.minimum(grain.distance, 0) / shade_width)
        lay(image, grain, ground + np.maximum(value, 0.03) * np.exp(random.normal(0, varied)) * (1 + rise * below))
    return paint


def transmitting(random: Random, size: int, typical: float, _: float) -> Paint:
    """Absorption, which adds up where grains overlap, with diffraction bands and a Fresnel fringe. Drawn negative."""
    density, varied = log_uniform(random, 0.2, 2.2), random.uniform(0.03, 0.5)
    roundness = random.choice([0, random.random(), 1])
    bands = random.choice([0, 0.2, 0.5])
    fringe, fringe_width = random.choice([0, 0, 0.1, 0.25]) * random.random(), random.uniform(0.8, 2)
    grit = texture(random, size, typical, 0.3)

    def paint(image: Array, grain: Grain) -> None:
        thickness = ramp(grain.distance) * (1 - roundness + roundness * np.maximum(dome_of(grain), 0.2))
        contrast = random.normal(0, varied) + grit(grain)
        for _ in range(random.integers(3) if bands else 0):
            across = offsets(grain, random.uniform(0, 7)) - random.normal(0, 0.4)
            contrast = contrast + random.normal(0, bands) * np.exp(-(across / random.uniform(0.1, 0.7)) ** 4)
        light = np.exp(-density * thickness * np.exp(contrast))
        light *= 1 + fringe * np.exp(-(grain.distance / fringe_width + 1) ** 2)
        image[grain.box] = 1 - (1 - image[grain.box]) * light
    return paint


def rimmed(random: Random, size: int, typical: float, ground: float) -> Paint:
    """Bubbles, droplets and hollow shells: a ring around a centre much like the ground."""
    contrast, share = random.uniform(0.2, 0.7), log_uniform(random, 0.1, 0.7)
    is_fixed_width = chance(random, 0.4)
    centre, softness = random.choice([0, random.uniform(-0.4, 0.55)]), random.choice([0, 0, 0.1, 0.4])
    tilt, way, glint = random.choice([0, 0, 0.15, 0.4]), random.uniform(0, 7), random.choice([0, 0, 0, 0.4])
    grit = texture(random, size, typical, 0.05)

    def paint(image: Array, grain: Grain) -> None:
        width = max(1, min(share * (typical if is_fixed_width else grain.radius), 0.8 * grain.radius))
        hollow = ramp(grain.distance - width, 1 + softness * grain.radius)
        side = np.clip(offsets(grain, way), -1, 1)
        value = contrast * np.exp(random.normal(0, 0.1)) * ((1 - hollow) * (1 + tilt * side) + hollow * centre)
        value -= glint * np.exp(-((side - 0.3) ** 2 + offsets(grain, way + np.pi / 2) ** 2) / 0.03)
        lay(image, grain, ground + value + grit(grain))
    return paint


def cored(random: Random, size: int, typical: float, ground: float) -> Paint:
    """A dense core in a fainter shell. The shell's outline is the grain's."""
    shell, core, share = random.uniform(0.12, 0.4), random.uniform(0.15, 0.5), random.uniform(0.25, 0.75)
    adrift = random.choice([0, 0.2])
    grit = texture(random, size, typical, 0.04)

    def paint(image: Array, grain: Grain) -> None:
        way = random.uniform(0, 7)
        from_core = np.hypot(offsets(grain, way) - adrift * random.random(), offsets(grain, way + np.pi / 2))
        dense = ramp((share * np.exp(random.normal(0, 0.08)) - from_core) * grain.radius)
        lay(image, grain, ground + shell * np.exp(random.normal(0, 0.1)) + core * dense + grit(grain))
    return paint


def lit(random: Random, size: int, typical: float, ground: float) -> Paint:
    """Seeds and stones in a photograph: each its own grey, with a lit side, marks and a cast shadow."""
    base = random.uniform(0.2, 0.6) if ground < 0.4 else ground * random.uniform(0.25, 0.7)
    base += ground if ground < 0.4 else 0
    varied, way, side = random.choice([0.05, 0.15, 0.35]), random.uniform(0, 7), random.uniform(0, 0.3)
    limb, shadow = random.uniform(0.1, 0.7), random.uniform(0, 0.5)
    crease, patch = random.choice([0, 0, 0.35]), random.choice([0, 0.2, 0.5])
    grit = texture(random, size, typical, 0.2)

    def paint(image: Array, grain: Grain) -> None:
        facing = np.clip(offsets(grain, way), -1.2, 1.2)
        along, across = offsets(grain, grain.angle), offsets(grain, grain.angle + np.pi / 2)
        value = (1 - limb + limb * dome_of(grain)) * (1 + side * facing + grit(grain))
        value *= 1 - crease * np.exp(-((across - random.normal(0, 0.25)) / 0.12) ** 2)
        value *= 1 + random.normal(0, patch) * np.exp(-((along - random.normal(0, 0.6)) ** 2 + across ** 2) ** 2 * 8)
        cast = np.exp(np.minimum(grain.distance, 0) / min(3, 0.5 + grain.radius / 5))
        image[grain.box] *= 1 - shadow * cast * np.clip(0.6 - 0.5 * facing, 0, 1)
        lay(image, grain, base * np.exp(random.normal(0, varied)) * value)
    return paint
