"""The control-variate estimator on HR, against the share ν of samples that correct the fit."""

import numpy as np
from convergence import large_rectangles
from figures import BLUE, ORANGE, legend_below, panels, table
from jobs import Result, Setting, rms
from matplotlib.figure import Figure

SEQUENCES = {"random": ("MC", ORANGE), "Sobol": ("QMC", BLUE)}


def measure(setting: Setting) -> Result:
    shares = setting.size([0, 0.125, 0.25, 0.5, 0.75, 1], [0, 0.5, 1])
    count, integrands, repeats = setting.size((1024, 4, 5), (64, 1, 2))

    def errors(dims: int, sobol: bool, nu: float, index: int) -> list[float]:
        integrand = large_rectangles(np.random.default_rng([dims, index]), dims)
        truth = integrand.integral(np.zeros(dims), np.ones(dims))
        job = {"count": count, "nu": nu, "sobol": sobol}
        seeds = range(index * repeats, (index + 1) * repeats)
        return [
            setting.library.control_variate(integrand, dims, **job, seed=s) / truth - 1
            for s in seeds
        ]

    # Indexed by ν, integrand and repeat.
    tables = {
        f"{dims}D": {
            name: [
                [errors(dims, name == "Sobol", nu, i) for i in range(integrands)] for nu in shares
            ]
            for name in SEQUENCES
        }
        for dims in (4, 8)
    }
    return {"shares": shares, "count": count, "errors": tables}


def report(result: Result, figure: Figure) -> str:
    shares, rows = result["shares"], []
    for axes, (dims, tables) in zip(panels(figure, 1, 2), result["errors"].items(), strict=True):
        for name, (plain, colour) in SEQUENCES.items():
            errors = np.array(tables[name])
            total = rms(errors.reshape(len(shares), -1), axis=1)
            spread = rms(errors.std(axis=2, ddof=1), axis=1)
            axes.plot(shares, total, "o-", color=colour, label=f"RMS error, {name} points")
            axes.plot(shares, spread, "--", color=colour, lw=1, label="Standard deviation")
            axes.axhline(total[-1], color=colour, linestyle=":", label=f"Plain {plain}")
            rows.append([f"{dims}, {name}", *total])
        axes.set(title=f"HR, {dims}, {result['count']:,} samples", xlabel="ν", ylim=0)
    figure.axes[0].set_ylabel("Relative to the integral")
    legend_below(figure, columns=2)
    return table(["Relative RMS error", *[f"ν = {nu:g}" for nu in shares]], rows)
