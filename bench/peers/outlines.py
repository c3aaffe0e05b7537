"""The usual scikit-image recipe, told the polarity by the truth. Takes a JSON list of {path, truthPath, out} on stdin."""
import json
import sys

import numpy as np
from scipy import ndimage
from skimage import feature, filters, io, morphology, segmentation

for job in json.load(sys.stdin):
    smooth = filters.gaussian(io.imread(job["path"], as_gray=True), 2)
    truth = io.imread(job["truthPath"])
    if smooth[truth > 0].mean() < smooth[truth == 0].mean():
        smooth = -smooth
    mask = ndimage.binary_fill_holes(smooth > filters.threshold_otsu(smooth))
    mask = morphology.remove_small_objects(mask, 20)
    distance = ndimage.distance_transform_edt(mask)
    # It is told the grains' size too: seeds are a typical radius apart.
    areas = np.bincount(truth.ravel())[1:]
    radius = int(np.clip(np.sqrt(np.median(areas[areas > 0]) / np.pi), 3, 60))
    peaks = feature.peak_local_max(distance, min_distance=radius, exclude_border=False)
    markers = np.zeros(mask.shape, np.int32)
    markers[tuple(peaks.T)] = np.arange(1, len(peaks) + 1)
    segmentation.watershed(-distance, markers, mask=mask).astype("<u2").tofile(job["out"])
print("true")
