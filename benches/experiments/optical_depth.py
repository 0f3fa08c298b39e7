"""Optical depth along z through a volume, from a fit to all of its voxels."""

import re
from pathlib import Path

import numpy as np
from figures import BLUE, GREEN, GREY, ORANGE, draw_shares, legend_below, panels, table
from integrands import Array
from jobs import Result, Setting, shares_within
from matplotlib.figure import Figure

TOLERANCE_PERCENT, TARGET_SHARE = 5, 0.7
# Rays are judged from this share of the largest depth on, and sorted into bands at these.
BANDS = [0.1, 0.15, 0.2, 0.3, 0.5, 1]


def read_vtk(path: Path) -> Array:
    """A binary legacy file of bytes on a grid, indexed by x, y and z."""
    contents = path.read_bytes()
    header = re.search(rb"DIMENSIONS (\d+) (\d+) (\d+).*?LOOKUP_TABLE \w+\n", contents, re.DOTALL)
    if header is None:
        raise ValueError(f"{path} is not a VTK file of structured points")
    x, y, z = map(int, header.groups())
    voxels = np.frombuffer(contents, np.uint8, x * y * z, header.end())
    return voxels.reshape(z, y, x).T.astype(float)


def measure(setting: Setting, path: Path) -> Result:
    density = read_vtk(path)
    voxels = np.moveaxis(np.indices(density.shape), 0, -1).astype(float)
    domain = voxels[0, 0, 0], voxels[-1, -1, -1]
    depths = np.asarray(np.trapezoid(density, axis=2))
    judged = depths >= BANDS[0] * depths.max()
    rays, truth = [voxels[judged, 0], voxels[judged, -1]], depths[judged]
    band = np.digitize(truth / truth.max(), BANDS[1:-1])

    rows = []
    for neurons in [None] if setting.smoke else [None, 1024, 16_384]:
        fit = setting.library.fit(
            voxels.reshape(-1, 3), density, domain, neurons=neurons, rays=rays
        )
        close = abs(fit.rays / truth - 1) <= TOLERANCE_PERCENT / 100
        rows.append(
            {
                "name": f"{fit.neurons:,} neurons{'' if neurons else ' (default)'}",
                "shares": shares_within(fit.rays, truth),
                "by_band": np.bincount(band, close) / np.bincount(band),
                "voxel_error": fit.relative_error,
                "seconds": fit.cpu_seconds,
            }
        )
    return {"fits": rows, "uniform": shares_within(depths.mean(), truth), "rays": len(truth)}


def report(result: Result, figure: Figure) -> str:
    fits, (left, right) = result["fits"], panels(figure, 1, 2, sharey=True)
    styles = [(colour, "-") for colour in (BLUE, ORANGE, GREEN)][: len(fits)]
    curves = {fit["name"]: fit["shares"] for fit in fits} | {"Uniform density": result["uniform"]}
    draw_shares(left, curves, [*styles, (GREY, ":")], "rays")
    left.plot(TOLERANCE_PERCENT, 90, "k+", markersize=9, label="Paper, on smoke")
    for fit, (colour, _) in zip(fits, styles, strict=True):
        right.stairs(100 * np.array(fit["by_band"]), BANDS, baseline=None, color=colour, lw=1.5)
    right.set(xlabel="Depth, as a share of the largest", xscale="log")
    right.set(ylabel=f"% within {TOLERANCE_PERCENT}%", xticks=BANDS, xticklabels=BANDS)
    right.minorticks_off()
    legend_below(figure, columns=3)

    def within(shares: list[float]) -> list[str]:
        return [f"{shares[percent]:.1%}" for percent in (5, 10)]

    header = [f"{result['rays']} rays", "Within 5%", "Within 10%", "Voxel error", "CPU seconds"]
    rows = [[f["name"], *within(f["shares"]), f["voxel_error"], round(f["seconds"])] for f in fits]
    return table(header, [*rows, ["Uniform density", *within(result["uniform"]), 1, ""]])


def meets_target(result: Result) -> bool:
    return bool(result["fits"][0]["shares"][TOLERANCE_PERCENT] >= TARGET_SHARE)
