"""Random textures of unit deviation."""
import cv2
import numpy as np

from ..arrays import Array, Random


def clouds(random: Random, size: int, scale: float) -> Array:
    """Smooth noise whose patches are about `scale` pixels wide."""
    cells = max(3, int(size / scale))
    coarse = random.standard_normal((cells, cells), np.float32)
    field: Array = cv2.resize(coarse, (size, size), interpolation=cv2.INTER_CUBIC)
    return np.asarray((field - field.mean()) / field.std())


def rough(random: Random, size: int, scale: float) -> Array:
    """Noise at three scales, sometimes folded into ridges or cut into blotches."""
    field = (clouds(random, size, scale) + 0.6 * clouds(random, size, 2.5 * scale)
             + 0.5 * clouds(random, size, max(1, scale / 2.5)))
    kind = random.random()
    if kind < 0.25:
        field = -np.abs(field)
    elif kind < 0.4:
        field = np.tanh(3 * field)
    return np.asarray((field - field.mean()) / field.std())


def blurred(image: Array, sigma: float) -> Array:
    return np.asarray(cv2.GaussianBlur(image.astype(np.float32), (0, 0), sigma))


def ramp(distance: Array, width: float = 1) -> Array:
    """0 outside and 1 inside an edge `width` pixels wide, from the signed distance to it."""
    return np.asarray(np.clip(distance / width + 0.5, 0, 1))
