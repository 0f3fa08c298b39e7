"""Writes a scikit-learn MLPRegressor as a qnet model file."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import Pipeline


def export(net: MLPRegressor | Pipeline, lower: ArrayLike, upper: ArrayLike, path: str) -> None:
    """Saves a fitted net, which may follow scalers in a pipeline, for use from lower to upper."""
    mlp = net[-1] if isinstance(net, Pipeline) else net
    if len(mlp.coefs_) != 2 or mlp.activation not in ("logistic", "tanh"):
        raise ValueError("the net must have one hidden layer, logistic or tanh")
    low, high = np.asarray(lower, float), np.asarray(upper, float)
    if not (low.shape == high.shape == (net.n_features_in_,) and np.all(low < high)):
        raise ValueError("lower and upper must hold a limit for each input, in that order")
    centre, half = (low + high) / 2, (high - low) / 2

    # The file's weights act on coordinates that run from -1 to 1 across the domain.
    points = np.vstack([centre, centre + np.diag(half)])
    if isinstance(net, Pipeline) and len(net) > 1:
        points = net[:-1].transform(points)
    w1 = ((points[1:] - points[0]) @ mlp.coefs_[0]).T
    b1 = points[0] @ mlp.coefs_[0] + mlp.intercepts_[0]
    w2, b2 = mlp.coefs_[1].T.astype(float), mlp.intercepts_[1].astype(float)
    if mlp.activation == "tanh":  # tanh(z) = 2 sigmoid(2z) - 1
        w1, b1, w2, b2 = 2 * w1, 2 * b1, 2 * w2, b2 - w2.sum(axis=1)

    inner = np.random.default_rng(0).uniform(-1, 1, (100, len(low)))
    values = (0.5 + 0.5 * np.tanh((inner @ w1.T + b1) / 2)) @ w2.T + b2
    predicted = net.predict(centre + half * inner).reshape(values.shape)
    if not np.all(np.abs(values - predicted) <= 1e-6 * np.abs(w2).sum(axis=1)):
        raise ValueError("the pipeline's other steps and the net's output must be linear")

    weights = {"lower": low, "upper": high, "w1": w1, "b1": b1, "w2": w2, "b2": b2}
    file = {"format": "qnet", "version": 1} | {key: w.tolist() for key, w in weights.items()}
    Path(path).write_text(json.dumps(file, allow_nan=False))
