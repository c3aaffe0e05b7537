"""What an instrument adds to a scene: uneven light, blur, noise, scan lines, hot pixels and compression."""
import cv2
import numpy as np

from ..arrays import Array, Random, chance, log_uniform
from .noise import blurred, clouds


def scan_lines(random: Random, size: int) -> Array:
    rows = random.normal(0, 0.06, size) * random.random() + np.cumsum(random.normal(0, 0.015, size)) * random.random()
    lines = np.repeat(rows[:, None], size, 1)
    for _ in range(random.integers(20)):
        y, x = random.integers(size, size=2)
        lines[y, x:x + random.integers(10, 90)] += random.normal(0.1, 0.2)
    return lines


def contrast_of(scene: Array, labels: Array) -> float:
    """The median step across the grains' outlines."""
    on_outline = labels[:, 1:] != labels[:, :-1]
    steps = cv2.morphologyEx(blurred(scene, 0.6), cv2.MORPH_GRADIENT, np.ones((5, 5), np.uint8))
    return float(np.median(steps[:, 1:][on_outline])) if on_outline.any() else 0.3


def photographed(random: Random, scene: Array, labels: Array, typical: float) -> Array:
    """The scene as recorded. Blur and noise are scaled so that grains of half-width `typical` can still be seen."""
    size = len(scene)
    contrast = contrast_of(scene, labels)
    image = blurred(scene, log_uniform(random, 0.35, min(4, 0.6 + typical / 5)))
    if chance(random, 0.2):
        ceiling = np.percentile(image[::3, ::3], random.uniform(88, 99.5))
        image = np.minimum(image, max(ceiling, np.median(image[::3, ::3]) + contrast))
    if chance(random, 0.4):
        image += clouds(random, size, size) * contrast * 0.7 * random.random() ** 2
    if chance(random, 0.07):
        image += scan_lines(random, size) * contrast * 2
    grain = random.choice([1, 1, random.uniform(1, 2.5)])
    image += clouds(random, size, grain) * contrast * log_uniform(random, 0.008, min(0.35, 0.08 + typical / 60)) / grain
    if chance(random, 0.08):
        spoilt = random.random(image.shape) < log_uniform(random, 0.0003, 0.02)
        image[spoilt] = random.choice([image.min() - 0.2, image.max() + 0.2], spoilt.sum())
    if chance(random, 0.2):
        as_bytes = cv2.normalize(image, None, 0, 255, cv2.NORM_MINMAX, cv2.CV_8U)
        packed = cv2.imencode('.jpg', as_bytes, [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(30, 90))])[1]
        image = cv2.imdecode(packed, cv2.IMREAD_GRAYSCALE)
    return image.astype(np.float32)
