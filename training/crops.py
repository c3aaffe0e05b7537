"""A random crop of a picture, turned, scaled and relit, with its targets and their weights."""
import cv2
import numpy as np

from .arrays import Array, Random, chance, log_uniform, rotation
from .network import MIDDLE_WIDTH
from .pictures import LIMIT, Picture

#: One level of the pyramid answers for grains of these widths in pixels. Of others it only says that they are there.
NARROWEST, WIDEST = 3.0, 72.0
OUTSIDE = 65535
CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
#: The planes of a crop, in order.
PLANES = ('image', 'inside', 'edge', 'depth', 'breadth', 'pixel weight', 'shape weight', 'breadth weight')


def view(random: Random, picture: Picture, size: int, is_drawn: bool) -> tuple[float, Array]:
    """A scale and a centre: mostly a grain at a width that the network answers for, else anywhere, close up."""
    extent = np.array(picture.labels.shape[::-1])
    if len(picture.widths) > 1 and chance(random, 0.8):
        # Chosen by number alone, a giant among fines would hardly ever be seen whole.
        odds = picture.odds * (picture.widths ** 2 if chance(random, 0.2) else 1)
        label = random.choice(len(odds), p=odds / odds.sum())
        width = picture.widths[label]
        least = min(0.8 * size / extent.min(), 24 / width)
        most = max(least, min(1.3 if is_drawn else 2, 56 / width))
        scale = log_uniform(random, float(np.clip(5 / width, least, most)), most)
        # granulo runs the finest level of a large image only where the next one sees something too narrow.
        # A rod that narrow is easily taken for a row of beads, so it gets more practice.
        if width * least < 4.5 and chance(random, 0.07 + 0.09 * picture.odds[label]):
            scale = min(most, max(least, random.uniform(2.3, 5) / width))
        centre = picture.centres[label] + random.uniform(-0.35, 0.35, 2) * size / scale
    else:
        scale = log_uniform(random, min(1, size / extent.max()), 1.2) if chance(random, 0.5) else 1
        centre = random.uniform(0, 1, 2) * extent
    margin = np.minimum(0.43 * size / scale, extent / 2)
    return scale, np.clip(centre, margin, extent - margin)


def relit(random: Random, image: Array, is_drawn: bool) -> Array:
    if chance(random, 0.6):
        image = 2 * cv2.pow(image * 0.5 + (LIMIT / 2 + 0.01), log_uniform(random, 0.6, 1.7)) - LIMIT
    contrast = log_uniform(random, 0.2, 0.7) if chance(random, 0.15) else log_uniform(random, 0.7, 1.25)
    image = image * contrast + random.normal(0, 0.12 + 0.5 * max(0, 1 - contrast))
    if not is_drawn:
        if chance(random, 0.2):
            image = cv2.GaussianBlur(image, (0, 0), random.uniform(0.5, 1.3))
        if chance(random, 0.35):
            image += random.standard_normal(image.shape, np.float32) * (contrast * 0.3 * random.random() ** 2)
        if chance(random, 0.2):
            image += np.linspace(-1, 1, len(image), dtype=np.float32) * random.normal(0, 0.25)
        if chance(random, 0.15):
            image = -image
    return np.asarray(np.clip(image, -LIMIT, LIMIT))


def crop(random: Random, picture: Picture, size: int, is_drawn: bool) -> Array:
    """The `PLANES` of one crop. Beyond the frame the image is 0, as granulo pads it, and nothing is asked."""
    scale, centre = view(random, picture, size, is_drawn)
    is_square = chance(random, 0.55)
    angle = random.integers(4) * np.pi / 2 + (0 if is_square else random.uniform(0, np.pi / 2))
    stretch = np.exp(random.normal(0, 0.08)) if chance(random, 0.5) else 1
    matrix = scale * rotation(angle) * [stretch * random.choice([-1, 1]), 1 / stretch]
    shift = np.round(size / 2 - matrix @ centre)
    level = int(np.clip(np.floor(0.35 - np.log2(scale)), 0, len(picture.levels) - 1))
    step = 2 ** level
    from_level = np.c_[matrix * step, shift + matrix @ np.full(2, (step - 1) / 2)]
    image = cv2.warpAffine(picture.levels[level], from_level, (size, size), borderMode=cv2.BORDER_REPLICATE)
    warp = np.c_[matrix, shift]
    labels = cv2.warpAffine(picture.labels, warp, (size, size), flags=cv2.INTER_NEAREST, borderValue=OUTSIDE)
    depth = cv2.warpAffine(picture.depth, warp, (size, size), borderMode=cv2.BORDER_REPLICATE)
    seen = labels != OUTSIDE
    edge = (cv2.dilate(labels, CROSS) != cv2.erode(labels, CROSS)) & (cv2.dilate(labels, CROSS) != OUTSIDE)
    labels *= seen

    widths = picture.widths * np.float32(scale)
    # Narrow grains have few pixels, so each pixel counts for more.
    emphasis = np.clip(MIDDLE_WIDTH / widths, 0.25, 3) ** 0.8
    emphasis[0] = 0
    shape_weight = emphasis * ((widths >= NARROWEST) & (widths <= WIDEST))
    near_grain = cv2.dilate(emphasis[labels], CROSS, iterations=2)
    pixel_weight = np.where(labels > 0, emphasis[labels], np.maximum(near_grain, 0.7)) * seen
    if picture.unknown is not None:
        unknown = cv2.warpAffine(picture.unknown, warp, (size, size), flags=cv2.INTER_NEAREST)
        pixel_weight *= (labels > 0) | edge | (unknown == 0)
    log_widths = np.log2(np.clip(widths, 2, 128) / MIDDLE_WIDTH)
    return np.array([relit(random, image, is_drawn) * seen, labels > 0, edge, depth, log_widths[labels],
                     pixel_weight, shape_weight[labels], emphasis[labels]], np.float32)
