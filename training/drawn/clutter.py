"""What is printed over a picture: lettering, scale bars and rulers."""
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..arrays import Array, Random, chance, log_uniform

FONT_FOLDERS = [Path('/usr/share/fonts/truetype', name) for name in ('dejavu', 'liberation')]
CAPTIONS = ['SE', 'SEM', 'HV 15.0 kV', 'x50,000', 'WD 8.0mm', 'Mag = 20.00 K X', 'Au', 'TiO2', '600 °C', 'd = 0.23']


@cache
def fonts() -> list[Path]:
    found = sorted(path for folder in FONT_FOLDERS for path in folder.glob('*.ttf') if 'Math' not in path.name)
    if not found:
        raise SystemExit('No fonts to draw lettering with. Install fonts-dejavu-core and fonts-liberation.')
    return found


def font_of(random: Random, height: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(fonts()[random.integers(len(fonts()))]), int(height))


def ink_over(image: Array, labels: Array, ink: Image.Image, value: float) -> None:
    cover = np.asarray(ink, np.float32) / 255
    image += cover * (value - image)
    labels[(cover > 0.5) & ~keeps_most(labels, cover)[labels]] = 0


def keeps_most(labels: Array, cover: Array) -> Array:
    """For each label, whether so little of it is hidden that a person would outline it whole."""
    return np.asarray(np.bincount(labels.ravel(), cover.ravel()) < 0.3 * np.bincount(labels.ravel()))


def lettering(random: Random, image: Array, labels: Array) -> None:
    """A panel letter, a caption, or a scale bar with its length, sometimes on a plate."""
    size = len(image)
    height = log_uniform(random, 9, 48)
    font = font_of(random, height)
    x, y = random.uniform(0, size - 1.5 * height, 2)
    kind = random.choice(['letter', 'bar', 'caption'], p=[0.35, 0.45, 0.2])
    letter = str(random.choice(list('abcdefghABCDEFGH')))
    text = {
        'letter': str(random.choice(['{}', '({})', '{})'])).format(letter),
        'bar': f"{random.choice('0.5 1 2 5 10 20 50 100 200 500'.split())} {random.choice(['nm', 'µm', 'mm'])}",
        'caption': str(random.choice(CAPTIONS)),
    }[kind]
    ink = Image.new('L', (size, size))
    pen = ImageDraw.Draw(ink)
    pen.text((x, y), text, 255, font)
    if kind == 'bar':
        top = y + height * random.choice([-0.4, 1.25])
        bar = (x, top, x + height * random.uniform(1.5, 6), top + height * random.uniform(0.08, 0.5))
        pen.rectangle(bar, 255 if chance(random, 0.85) else None, 255)
    values = random.permutation([image.min() - 0.2 * random.random(), image.max() + 0.2 * random.random()])
    box = ink.getbbox()
    if box and chance(random, 0.3):
        plate = Image.new('L', (size, size))
        margin = height * random.uniform(0.1, 0.5)
        ImageDraw.Draw(plate).rectangle((box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin), 255)
        ink_over(image, labels, plate, values[1])
    ink_over(image, labels, ink, values[0])


def ruler(random: Random, image: Array, labels: Array) -> None:
    """A strip along the top, with ticks and numerals."""
    size = len(image)
    width, pitch = int(random.uniform(30, 70)), random.uniform(4, 11)
    values = random.permutation([image.min(), image.max()])
    image[:width], labels[:width] = values[0], 0
    ink = Image.new('L', (size, size))
    pen = ImageDraw.Draw(ink)
    font, thickness = font_of(random, width * 0.38), int(random.integers(1, 3))
    for tick in range(int(size / pitch)):
        pen.line((tick * pitch, width, tick * pitch, width * (0.8 if tick % 5 else 0.6)), 255, thickness)
        if tick % 10 == 3:
            pen.text((tick * pitch, width * 0.08), str(random.integers(20)), 255, font)
    ink_over(image, labels, ink, values[1])
