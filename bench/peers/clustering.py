"""Reads a JSON list of tables from stdin, and writes scikit-learn's k-means labels and seconds for each."""
import json
import sys
import time

from sklearn.cluster import KMeans

answers = []
for rows in json.load(sys.stdin):
    began = time.perf_counter()
    labels = KMeans(int(sys.argv[1]), n_init=10, random_state=1).fit_predict(rows)
    answers.append({"labels": labels.tolist(), "seconds": time.perf_counter() - began})
json.dump(answers, sys.stdout)
