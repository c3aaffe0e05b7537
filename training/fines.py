"""Real pictures with fines strewn among their grains. Public outlines leave most fines out, so these stand in."""
import cv2
import numpy as np
from scipy import ndimage

from .arrays import Array, Random, chance, log_uniform

#: The public set whose grains are shaded, and lie on a plain ground.
STREWN_SET = 'metal-powders'
#: A fine is a grain of the same picture, shrunk to between these widths in pixels.
WIDTHS = (4.0, 18.0)
#: It lies below the coarse grains, with at least this share of it showing.
LEAST_SHOWN = 0.8
#: Fines in the gaps get less light, down to this share of the contrast.
DIMMEST = 0.4
MARGIN = 2


def shrunk(image: Array, mask: Array, width: float) -> tuple[Array, Array]:
    """A grain's grey and its opacity at a new width, softened as an instrument would."""
    scale = width / min(mask.shape)
    size = (round(mask.shape[1] * scale), round(mask.shape[0] * scale))
    light, opacity = (cv2.GaussianBlur(np.pad(cv2.resize(plane, size, interpolation=cv2.INTER_AREA), MARGIN), (0, 0), 0.6)
                      for plane in (image * mask, mask.astype(np.float32)))
    return light / np.maximum(opacity, 1e-6), opacity


def with_fines(random: Random, given_image: Array, given_labels: Array) -> tuple[Array, Array]:
    """A copy of a picture and its labels, with up to four fines for each grain. Most lie against another grain."""
    image, labels = given_image.astype(np.float32), given_labels.astype(np.uint16)
    donors = [(label, box) for label, box in enumerate(ndimage.find_objects(labels), 1)
              if box and all(0 < side.start < side.stop - WIDTHS[1] and side.stop < end
                             for side, end in zip(box, labels.shape))]
    gap = cv2.distanceTransform((labels == 0).astype(np.uint8), cv2.DIST_L2, 3)
    anywhere, beside = np.flatnonzero(gap > 0), np.flatnonzero((gap > 1) & (gap < WIDTHS[1] / 2))
    if not donors or not len(beside):
        return image, labels
    ground, count = float(np.median(image[labels == 0])), int(labels.max())
    for _ in range(round(len(donors) * log_uniform(random, 0.7, 4))):
        label, box = donors[random.integers(len(donors))]
        grey, opacity = shrunk(given_image[box].astype(np.float32), given_labels[box] == label,
                               log_uniform(random, *WIDTHS))
        places = beside if chance(random, 0.65) else anywhere
        corner = np.array(divmod(places[random.integers(len(places))], labels.shape[1])) - np.array(grey.shape) // 2
        place = tuple(slice(start, start + side) for start, side in zip(corner, grey.shape))
        if corner.min() < 0 or labels[place].shape != grey.shape:
            continue
        is_free = labels[place] == 0
        shown = is_free & (opacity > 0.4)
        if shown.sum() < LEAST_SHOWN * (opacity > 0.4).sum() or ndimage.label(shown)[1] != 1:
            continue
        lit = ground + (grey - ground) * random.uniform(DIMMEST, 1.1)
        image[place] += opacity * is_free * (lit - image[place])
        count += 1
        labels[place][shown] = count
    return image, labels
