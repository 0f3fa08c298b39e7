"""The signed distance to a mesh, fitted on a grid of 16³ and tested on another of 32³."""

from pathlib import Path

import numpy as np
from figures import BLUE, GREY, ORANGE, draw_shares, legend_below, panels, table
from integrands import Array
from jobs import Result, Setting, shares_within
from matplotlib.figure import Figure
from mesh import read_obj, signed_distances
from scipy.interpolate import RegularGridInterpolator

# The grids cover the mesh's bounding box and this share of its size on every side.
MARGIN = 0.1
TOLERANCE_PERCENT, TARGET_SHARE, TARGET_SECONDS = 10, 0.8, 20


def grid(axes: Array) -> Array:
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)


def measure(setting: Setting, path: Path) -> Result:
    triangles = read_obj(path)
    lower, upper = triangles.min((0, 1)), triangles.max((0, 1))
    lower, upper = lower - MARGIN * (upper - lower), upper + MARGIN * (upper - lower)
    side, neurons = setting.size((16, 1500), (8, 250))
    axes = np.linspace(lower, upper, side).T
    centres = np.linspace(lower, upper, 4 * side + 1)[1::2].T
    values, probes = signed_distances(grid(axes), triangles), grid(centres)
    truth = signed_distances(probes, triangles).ravel()

    points = grid(axes).reshape(-1, 3)
    fit = setting.library.fit(points, values, (lower, upper), neurons=neurons, probes=probes)
    estimates = {
        "Fit": fit.probes,
        "Trilinear interpolation": RegularGridInterpolator(tuple(axes), values)(probes).ravel(),
        "Mean of the samples": values.mean(),
    }
    shares = {name: shares_within(found, truth) for name, found in estimates.items()}
    return {"shares": shares, "seconds": fit.cpu_seconds}


def report(result: Result, figure: Figure) -> str:
    (axes,) = panels(figure, 1, 1)
    draw_shares(axes, result["shares"], [(BLUE, "-"), (ORANGE, "--"), (GREY, ":")], "test points")
    axes.plot(TOLERANCE_PERCENT, 100 * TARGET_SHARE, "k+", markersize=9, label="Paper")
    legend_below(figure)
    rows = [[n, *[f"{s[p]:.1%}" for p in (1, 5, 10)]] for n, s in result["shares"].items()]
    header = ["Test points within", "1%", "5%", "10%"]
    return f"{table(header, rows)}\nThe fit took {result['seconds']:.1f} CPU seconds."


def meets_target(result: Result) -> bool:
    share = result["shares"]["Fit"][TOLERANCE_PERCENT]
    return bool(share >= TARGET_SHARE and result["seconds"] <= TARGET_SECONDS)
