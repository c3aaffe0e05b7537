"""One drawn picture: a ground, a layout, a look, clutter and an instrument, each chosen at random."""
import cv2
import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from . import cells, clutter, grounds, looks
from .instrument import photographed
from .layouts import Grain, dropped, packed
from .rafts import pressed, rafts
from .ragged import ragged_powder
from .shapes import Family, compact_family, long_family, tabular_family
from .strings import strings

LOOKS = {looks.scanning: 0.27, looks.transmitting: 0.23, looks.flat: 0.16, looks.rimmed: 0.19, looks.cored: 0.06,
         looks.lit: 0.09}
#: Plain grains in a spaced array must not pass for the cores of a packed layer, so those looks have it most often.
ARRAY_SHARES = {looks.flat: 0.55, looks.transmitting: 0.25}
GROUNDS = [grounds.dish, grounds.dish, grounds.film, grounds.supports, grounds.grid]
#: People leave out a grain of which less than this share shows.
LEAST_SHOWN = 0.2


def labels_of(grains: list[Grain], size: int, is_opaque: bool) -> Array:
    """Opaque grains hide those below. Where grains show through each other, the overlap goes to the deeper one."""
    labels = np.zeros((size, size), np.int32)
    deepest = np.zeros((size, size), np.float32)
    for label, grain in enumerate(grains, 1):
        depth = grain.distance / np.sqrt(grain.radius)
        mine = depth > (0 if is_opaque else deepest[grain.box])
        labels[grain.box][mine] = label
        deepest[grain.box][mine] = depth[mine]
    for label, grain in enumerate(grains, 1):
        mine = labels[grain.box] == label
        count, pieces, stats, _ = cv2.connectedComponentsWithStats(mine.astype(np.uint8), connectivity=4)
        areas = stats[:, cv2.CC_STAT_AREA]
        least = min(LEAST_SHOWN * np.count_nonzero(grain.distance > 0), 4 * grain.radius ** 2)
        for piece in range(1, count):
            labels[grain.box][pieces == piece] = (label + (piece - 1) * len(grains)) * (areas[piece] >= least)
    return labels


def among_giants(random: Random, fines: list[Grain], family: Family, size: int) -> list[Grain]:
    """Adds a few far larger grains. They look like the fines, which is all that tells them from holes and supports."""
    other = long_family(random, 0) if chance(random, 0.3) else compact_family(random)
    family = family if family.aspect < 3 and chance(random, 0.5) else other
    giants = dropped(random, np.ones((size, size), np.uint8), family,
                     size * log_uniform(random, 0.06, 0.2) / np.sqrt(family.aspect),
                     cover=random.uniform(0.03, 0.3), cling=0, overlap=0)
    taken = np.zeros((size, size), bool)
    for giant in giants:
        taken[giant.box] |= giant.distance > 0
    return giants + [grain for grain in fines if not taken[grain.box][grain.distance > 1].any()]


def particles(random: Random, size: int, typical: float) -> tuple[Array, Array, float]:
    """Grains on a ground, brighter than it unless they are lit from the front."""
    look = list(LOOKS)[random.choice(len(LOOKS), p=list(LOOKS.values()))]
    ground = random.uniform(0.6, 0.9) if look is looks.lit and chance(random, 0.5) else random.uniform(0.05, 0.3)
    image = np.full((size, size), ground, np.float32)
    allowed = grounds.bare(random, image, typical)
    is_cluttered = ground < 0.4 and look not in (looks.rimmed, looks.cored) and chance(random, 0.2)
    if is_cluttered:
        typical = log_uniform(random, 3, 9)
        allowed = GROUNDS[random.integers(len(GROUNDS))](random, image, typical)
        look = look if look is looks.transmitting else looks.flat
        ground = float(image[allowed > 0].mean()) if allowed.any() else ground
    is_long = look not in (looks.cored, looks.rimmed) and not is_cluttered and chance(
        random, 0.55 if look is looks.flat else 0.25)
    if is_long:
        typical = max(2.5, typical * 0.6)
    is_round = look in (looks.cored, looks.rimmed)
    family = (long_family(random) if is_long else compact_family(random, (0.7, 0.2, 0.05, 0, 0.05, 0)) if is_round
              else compact_family(random))
    is_shaded = look in (looks.scanning, looks.lit)
    is_array = not is_long and chance(random, ARRAY_SHARES.get(look, 0.06))
    layout = 'strewn' if is_cluttered else 'array' if is_array else random.choice(
        ['apart', 'clumps', 'layer', 'rows', 'heap'],
        p=[0.1, 0.22, 0.15, 0.08, 0.45] if is_shaded else [0.3, 0.35, 0.18, 0.17, 0])
    overlap = random.choice([0.03, 0.08, 0.2, 0.3] if look is looks.transmitting or is_shaded else [0.02, 0.06])
    if layout == 'array':
        typical = log_uniform(random, 3, 16)
        grains = packed(random, allowed, family, typical, log_uniform(random, 1.15, 2.3))
    elif layout == 'rows' and family.aspect < 7 and look is not looks.flat:
        grains = packed(random, allowed, family, typical, random.uniform(0.97, 1.25))
    else:
        cover, cling, overlap = {
            'apart': (log_uniform(random, 0.01, 0.2), random.choice([0, 0.15]), 0.02),
            # A support or a film with only a few grains cannot be told from large grains with specks.
            'strewn': (log_uniform(random, 0.05, 0.25), random.choice([0, 0.15]), 0.02),
            'clumps': (log_uniform(random, 0.06, 0.5), random.uniform(0.6, 0.97), overlap),
            'heap': (log_uniform(random, 0.3, 2), random.choice([0.5, 0.9, 0.98]), random.choice([0.4, 0.7, 1])),
        }.get(layout, (0.8, 0.85, overlap))
        grains = dropped(random, allowed, family, typical, cover=cover, cling=cling, overlap=overlap)
    if not is_cluttered and layout != 'heap' and typical < 11 and chance(random, 0.4):
        grains = among_giants(random, grains, family, size)
    paint = look(random, size, typical, ground)
    for grain in grains:
        paint(image, grain)
    is_negative = chance(random, 0.04 if is_shaded else 0.8 if look is looks.transmitting else 0.55)
    return -image if is_negative else image, labels_of(grains, size, look is not looks.transmitting), typical


def emulsion(random: Random, size: int, typical: float) -> tuple[Array, Array]:
    """Even plates and rods of widely ranging sizes. They are as sharp and plain as print, and must not pass for it."""
    image = np.full((size, size), 0.2, np.float32)
    grains = dropped(random, grounds.everywhere(image), tabular_family(random), typical,
                     cover=log_uniform(random, 0.04, 0.35), cling=random.choice([0, 0, 0.2]), overlap=0,
                     spreads=(0.3, 0.6, 0.8))
    contrast = random.uniform(0.3, 0.7)
    for grain in grains:
        looks.lay(image, grain, 0.2 + contrast)
    return -image if chance(random, 0.5) else image, labels_of(grains, size, True)


def painted(random: Random, image: Array, grains: list[Grain], typical: float) -> tuple[Array, Array]:
    """Paints the grains on a ground of 0.2, most often plainly."""
    choices = (looks.flat, looks.flat, looks.transmitting, looks.scanning)
    look = choices[random.integers(len(choices))]
    paint = look(random, len(image), typical, 0.2)
    for grain in grains:
        paint(image, grain)
    is_negative = look is not looks.scanning and chance(random, 0.6)
    return -image if is_negative else image, labels_of(grains, len(image), look is not looks.transmitting)


def combed(random: Random, size: int, typical: float) -> tuple[Array, Array]:
    """Fibres side by side. Far from their ends, only the ground's grey tells them from the gaps."""
    image = np.full((size, size), 0.2, np.float32)
    grains = dropped(random, grounds.bare(random, image, typical), long_family(random, 0.8), typical,
                     cover=random.uniform(0.1, 0.45), cling=0, overlap=0, spreads=(0.04, 0.12, 0.25),
                     scatter=log_uniform(random, 0.02, 0.6))
    return painted(random, image, grains, typical)


def beads(random: Random, size: int, typical: float) -> tuple[Array, Array]:
    return painted(random, np.full((size, size), 0.2, np.float32), strings(random, size, typical), typical)


def empty(random: Random, size: int) -> tuple[Array, Array]:
    image = np.full((size, size), 0.3, np.float32)
    grounds.bare(random, image, 8)
    return image * random.uniform(1, 8), np.zeros((size, size), np.int32)


def drawn_picture(random: Random, size: int) -> tuple[Array, Array]:
    """A grey picture of `size` × `size` pixels, and its labels."""
    typical = log_uniform(random, 4.5, size / 12) if chance(random, 0.87) else log_uniform(random, size / 12, size / 3)
    kind = random.random()
    if kind < 0.04:
        image, labels = empty(random, size)
    elif kind < 0.17:
        is_section = kind < 0.105
        image, labels = (cells.section if is_section else cells.foam)(random, size, np.clip(typical, 6, size / 8))
        image = -image if chance(random, 0.2 if is_section else 0.5) else image
    elif kind < 0.26:
        typical = log_uniform(random, 3.5, 11)
        image, labels = emulsion(random, size, typical)
    elif kind < 0.325:
        typical = max(typical, 7)
        image, grains = ragged_powder(random, size, typical)
        labels = labels_of(grains, size, True)
    elif kind < 0.37:
        typical = log_uniform(random, 2.7, 6)
        image, labels = beads(random, size, typical)
    elif kind < 0.44:
        typical = log_uniform(random, 4.5, size / 15)
        labels = labels_of(rafts(random, size, typical), size, False)
        image = pressed(random, labels, typical) * (-1 if chance(random, 0.4) else 1)
    elif kind < 0.48:
        typical = log_uniform(random, 2.3, 9)
        image, labels = combed(random, size, typical)
    else:
        image, labels, typical = particles(random, size, typical)
    if chance(random, 0.045):
        clutter.ruler(random, image, labels)
    image = photographed(random, image, labels, typical)
    for _ in range(random.choice([0, 1, 2, 4], p=[0.66, 0.17, 0.12, 0.05])):
        clutter.lettering(random, image, labels)
    return image, labels
