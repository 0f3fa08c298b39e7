"""Every marginal of a 3D mixture of 35 Gaussians, from 35 neurons and 2,048 random samples."""

import numpy as np
from figures import BLUE, GREY, legend_below, panels, table
from integrands import Array, Integrand, bell
from jobs import Result, Setting, rms
from matplotlib.figure import Figure

KEPT = [[0], [1], [2], [0, 1], [0, 2], [1, 2]]
CELLS = 48
CENTRES = (np.arange(CELLS) + 0.5) / CELLS
# Bins along each axis of the baseline, for one and for two axes.
BINS = {1: 12, 2: 8}


def marginal(mixture: Integrand, keep: list[int], at: Array) -> Array:
    points, total = np.zeros((len(at), 3)), np.zeros(len(at))
    points[:, keep] = at
    for term in mixture.terms:
        means = term.antiderivatives(np.ones(3)) - term.antiderivatives(np.zeros(3))
        total += (
            np.real(term.weight)
            * term.factors(points)[:, keep].prod(1)
            * np.delete(means, keep).prod()
        )
    return total


def binned(points: Array, values: Array, at: Array) -> Array:
    """The mean of the samples in the bin that holds each point of `at`."""
    bins = BINS[at.shape[1]]
    sampled, wanted = ((x * bins).astype(int) @ bins ** np.arange(x.shape[1]) for x in (points, at))
    return np.asarray((np.bincount(sampled, values) / np.bincount(sampled).clip(1))[wanted])


def measure(setting: Setting) -> Result:
    random = np.random.default_rng(35)
    deviations, centres = random.uniform(0.1, 0.25, (35, 3)), random.random((35, 3))
    mixture = Integrand([bell(0.5**0.5 / s, c) for s, c in zip(deviations, centres, strict=True)])
    points = random.random((setting.size(2048, 512), 3))
    values = mixture(points)
    grids = [CENTRES[np.indices([CELLS] * len(keep)).reshape(len(keep), -1).T] for keep in KEPT]
    queries = list(zip(KEPT, grids, strict=True))
    fit = setting.library.fit(points, values, neurons=setting.size(35, 16), marginals=queries)
    return {
        "truth": [marginal(mixture, keep, grid) for keep, grid in queries],
        "fit": fit.marginals,
        "binned": [binned(points[:, keep], values, grid) for keep, grid in queries],
    }


def report(result: Result, figure: Figure) -> str:
    rows = []
    for index, axes in enumerate(panels(figure, 2, 3)):
        truth, fit, bins = (np.array(result[key][index]) for key in ("truth", "fit", "binned"))
        names = ["xyz"[axis] for axis in KEPT[index]]
        if len(names) == 1:
            axes.plot(CENTRES, truth, color="#bbbbbb", lw=4, label="Exact")
            axes.plot(CENTRES, fit, color=BLUE, lw=1.2, label="Fit")
            axes.step(
                CENTRES, bins, ":", where="mid", color=GREY, label="Mean of the samples in bins"
            )
        else:
            levels = np.linspace(0, truth.max(), 8)[1:-1]
            for heights, colour, width in (truth, "#bbbbbb", 3.5), (fit, BLUE, 1):
                heights = heights.reshape(CELLS, CELLS).T
                axes.contour(CENTRES, CENTRES, heights, levels, colors=colour, linewidths=width)
            axes.set_ylabel(names[1])
        axes.set_xlabel(names[0])
        rows.append(
            [", ".join(names), *[f"{rms(f - truth) / rms(truth):.2%}" for f in (fit, bins)]]
        )
    figure.axes[0].set_ylabel("Marginal")
    legend_below(figure)
    return table(["Axes kept", "Fit", "Mean in bins"], rows)
