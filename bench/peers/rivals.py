"""Takes a JSON list of {method, sets}, clusters each point set in two, and prints its labels and seconds."""

import itertools
import json
import sys
import time

import numpy as np
from scipy import optimize, special, stats
from scipy.cluster import hierarchy
from scipy.spatial import distance
from sklearn.cluster import KMeans

CONCENTRATION = 5


def kmeans(points):
    return KMeans(2, n_init=10, random_state=0).fit_predict(points)


def fcm(points):
    """SciPy has no fuzzy c-means, so its objective is minimised over the centres by BFGS."""

    def squares(centres):
        return distance.cdist(points, centres.reshape(2, -1), "sqeuclidean")

    def objective(centres):
        return (1 / (1 / squares(centres)).sum(axis=1)).sum()

    rng = np.random.default_rng(0)
    starts = [rng.dirichlet(np.full(len(points), 0.2), 2) @ points for _ in range(3)]
    best = min((optimize.minimize(objective, start.ravel()) for start in starts), key=lambda fit: fit.fun)
    return squares(best.x).argmin(axis=1)


def linkage(method):
    return lambda points: hierarchy.cut_tree(hierarchy.linkage(points, method), 2).ravel()


def log_marginal(points, nu, psi):
    """The normal-inverse-Wishart evidence of one cluster, with m = 0 and kappa = d + 2."""
    n, d = points.shape
    kappa, total = d + 2, points.sum(axis=0)
    scatter = psi * np.eye(d) + points.T @ points - np.outer(total, total) / (nu + n)
    gammas = special.multigammaln((kappa + n) / 2, d)
    return gammas - d / 2 * np.log(nu + n) - (kappa + n) / 2 * np.linalg.slogdet(scatter)[1]


def least_variation(points, nu, psi):
    """What an endless Gibbs run would give: the exact similarity matrix, and the best of all partitions."""
    n = len(points)
    labelings = np.array([(False, *rest) for rest in itertools.product([False, True], repeat=n - 1)])
    sizes = labelings.sum(axis=1)
    log_prior = stats.betabinom.logpmf(sizes, n, CONCENTRATION, CONCENTRATION) - np.log(special.comb(n, sizes))
    evidence = [log_marginal(points[side], nu, psi) + log_marginal(points[~side], nu, psi) for side in labelings]
    together = labelings[:, :, None] == labelings[:, None, :]
    similarity = np.tensordot(special.softmax(log_prior + evidence), together, 1)
    bounds = (np.log(together.sum(axis=2)) - 2 * np.log((together * similarity).sum(axis=2))).sum(axis=1)
    return labelings[bounds.argmin()]


METHODS = {
    "kmeans": kmeans,
    "fcm": fcm,
    "single": linkage("single"),
    "average": linkage("average"),
    "complete": linkage("complete"),
    "gibbs": lambda points: least_variation(stats.zscore(points, ddof=1), 0.01, 2 ** (-2 / points.shape[1])),
    "gibbs-informed": lambda points: least_variation(points, 1, 1),
}


def answer(method, rows):
    points = np.array(rows)
    began = time.perf_counter()
    labels = METHODS[method](points)
    return {"seconds": time.perf_counter() - began, "labels": [int(label) for label in labels]}


json.dump([[answer(job["method"], rows) for rows in job["sets"]] for job in json.load(sys.stdin)], sys.stdout)
