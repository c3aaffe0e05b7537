"""The usual scikit-image recipe, told the polarity and the info bar: micrograph.py FILE BAR_ROWS CALLS."""
import json
import sys
import time

import numpy as np
from scipy import ndimage
from skimage import feature, filters, io, measure, morphology, segmentation

MEASURES = (
    "area", "equivalent_diameter", "feret_diameter_max", "major_axis_length",
    "minor_axis_length", "orientation", "perimeter", "solidity",
)


def measure_file(path, bar_rows):
    grey = io.imread(path, as_gray=True)
    smooth = filters.gaussian(grey[: grey.shape[0] - bar_rows], 2)
    mask = ndimage.binary_fill_holes(smooth > filters.threshold_otsu(smooth))
    mask = morphology.remove_small_objects(mask, 20)
    distance = ndimage.distance_transform_edt(mask)
    peaks = feature.peak_local_max(distance, min_distance=20, exclude_border=False)
    markers = np.zeros(mask.shape, np.int32)
    markers[tuple(peaks.T)] = np.arange(1, len(peaks) + 1)
    labels = segmentation.watershed(-distance, markers, mask=mask)
    return measure.regionprops_table(labels, properties=MEASURES)


times = []
for _ in range(int(sys.argv[3]) + 1):
    start = time.perf_counter()
    table = measure_file(sys.argv[1], int(sys.argv[2]))
    times.append(1000 * (time.perf_counter() - start))
print(json.dumps({
    "ms": float(np.median(times[1:])),
    "grains": len(table["area"]),
    "d50": float(np.median(table["equivalent_diameter"])),
}))
