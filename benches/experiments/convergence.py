"""The error of the whole integral, against the number of samples and against the dimension."""

from collections.abc import Callable

import numpy as np
from figures import BLUE, ORANGE, legend_below, panels, table
from integrands import FAMILIES, Integrand, Random, rectangle
from jobs import Result, Setting, rms
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import qmc

METHODS = {
    "MC": {"color": ORANGE, "linestyle": ":"},
    "Fit to random points": {"color": ORANGE, "marker": "o"},
    "QMC": {"color": BLUE, "linestyle": ":"},
    "Fit to Sobol points": {"color": BLUE, "marker": "o"},
}


def large_rectangles(random: Random, dims: int) -> Integrand:
    """HR whose boxes keep the volume that they have in 2D, so that samples still find them."""
    sides = random.uniform(0.25, 0.65, (5, dims)) ** (2 / dims)
    corners = random.uniform(0, 1 - sides)
    return Integrand([rectangle(c, c + s) for c, s in zip(corners, sides, strict=True)])


def errors(
    setting: Setting, family: Callable[[Random, int], Integrand], dims: int, count: int
) -> list[float]:
    """The relative RMS error of each of the `METHODS`, over some integrands."""
    cube = np.zeros(dims), np.ones(dims)
    rows = []
    for seed in range(setting.size(8, 1)):
        random = np.random.default_rng([dims, seed])
        integrand, estimates = family(random, dims), []
        for points in random.random((count, dims)), qmc.Sobol(dims, rng=random).random(count):
            values = integrand(points)
            fit = setting.library.fit(points, values, boxes=[cube])
            estimates += [values.mean(), fit.integrals[0]]
        rows.append(np.array(estimates) / integrand.integral(*cube) - 1)
    return list(rms(np.array(rows), axis=0))


def draw_methods(axes: Axes, x: list[int], rows: list[list[float]]) -> None:
    for (name, style), column in zip(METHODS.items(), np.transpose(rows), strict=True):
        axes.semilogy(x, column, label=name, **style)


def measure_samples(setting: Setting) -> Result:
    counts = setting.size([32, 128, 512, 2048], [64])
    rows = {
        f"{name}, {dims}D": [errors(setting, FAMILIES[name], dims, count) for count in counts]
        for dims in (2, 5)
        for name in ("GM", "GMD", "HR")
    }
    return {"counts": counts, "errors": rows}


def report_samples(result: Result, figure: Figure) -> str:
    counts, rows = result["counts"], result["errors"]
    for axes, (title, curves) in zip(panels(figure, 2, 3, sharex=True), rows.items(), strict=True):
        draw_methods(axes, counts, curves)
        axes.set(title=title, xscale="log")
        axes.set_xticks(counts, counts)
        axes.tick_params(axis="x", which="minor", bottom=False, labelbottom=False)
    for axes in figure.axes[3:]:
        axes.set_xlabel("Samples")
    figure.supylabel("Relative RMS error of the integral", size="medium")
    legend_below(figure)
    return table([f"N = {counts[-1]}", *METHODS], [[name, *c[-1]] for name, c in rows.items()])


def measure_dimensions(setting: Setting) -> Result:
    dims, count = setting.size(([2, 3, 4, 5, 6, 8, 12], 1024), ([2, 12], 64))
    rows = [errors(setting, large_rectangles, d, count) for d in dims]
    return {"dims": dims, "count": count, "errors": rows}


def report_dimensions(result: Result, figure: Figure) -> str:
    dims, rows = result["dims"], result["errors"]
    (axes,) = panels(figure, 1, 1)
    draw_methods(axes, dims, rows)
    axes.set(title=f"HR, {result['count']:,} samples", xticks=dims)
    axes.set(xlabel="Dimensions", ylabel="Relative RMS error of the integral")
    legend_below(figure)
    return table(["Dimensions", *METHODS], [[d, *row] for d, row in zip(dims, rows, strict=True)])
