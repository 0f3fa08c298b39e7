"""Prints the tables of docs/accuracy.md, and fails on a missed target."""

import argparse
import json
import resource
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from cases import BOXES_A_SIZE, DESIGNS, ROWS, Case
from integrands import Array
from peers import PEERS, run_peer

# The least geometric mean of the rows' gains, and the least gain of any row.
GAIN_TARGETS = {"random": (80.0, 1.0), "sobol": (5.0, 0.8)}
COVERAGE_TARGET = 0.92
WIDTH_TARGET = 5.0


@dataclass
class Row:
    """Our results on one family, dimension and design. Arrays have a row for each integrand, and
    errors are relative to the integral over the cube."""

    cases: list[Case]
    errors: Array
    half_widths: Array
    seconds: Array
    neurons: Array
    true_over_held_out: Array
    warned: Array

    def name(self) -> list[str]:
        return [self.cases[0].family, str(self.cases[0].dims)]


def rms(numbers: Array) -> float:
    return float(np.sqrt(np.mean(numbers**2)))


def geometric_mean(numbers: Iterable[float]) -> float:
    return float(np.exp(np.mean(np.log(list(numbers)))))


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_case(runner: Path, case: Case) -> tuple[Array, Array, float, int, float, bool]:
    """The fields of a `Row` for one integrand."""
    (points, values), boxes, truths = case.samples(), case.boxes(), case.truths()
    probes = case.random("probes").uniform(0, 1, (2048, case.dims))
    header = np.array([case.dims, len(values), len(boxes)])
    numbers = np.concatenate([part.ravel() for part in (header, points, values, boxes, probes)])
    start = children_seconds()
    fit = json.loads(subprocess.check_output([runner], input=numbers.astype("<f8").tobytes()))
    return (
        (fit["integrals"] - truths) / truths[0],
        fit["errors"] / truths[0],
        children_seconds() - start,
        fit["neurons"],
        rms(fit["predictions"] - case.integrand()(probes)) / fit["held_out_error"],
        bool({"empty_region", "outside_samples"} & set(fit["warnings"])),
    )


def run_design(runner: Path, design: str, seeds: range) -> list[Row]:
    rows = []
    for family, dims in ROWS:
        print(f"{design}: {family} in {dims}D", file=sys.stderr)
        cases = [Case(family, dims, design, seed) for seed in seeds]
        fields = zip(*(run_case(runner, case) for case in cases), strict=True)
        rows.append(Row(cases, *map(np.array, fields)))
    return rows


def print_table(title: str, header: Sequence[str], lines: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    for cells in (header, ["---"] * len(header), *lines):
        print("| " + " | ".join(cells) + " |")


def figure(number: float) -> str:
    """Two significant digits."""
    return f"{float(f'{number:.2g}'):,.0f}" if number >= 9.95 else f"{number:#.2g}"


def report_gains(design: str, rows: list[Row], cache: Path | None) -> list[str]:
    """Prints each method's gain over the plain mean and its time. Returns the targets missed."""
    peers = {name: cache for name in PEERS} if cache else {}
    lines, gains, seconds = [], [], []
    for row in rows:
        samples = [case.samples() for case in row.cases]
        truths = np.array([case.truths()[0] for case in row.cases])
        plain = rms(np.array([values.mean() for _, values in samples]) / truths - 1)
        runs = [np.array([run_peer(name, *s, at) for s in samples]) for name, at in peers.items()]
        errors = [row.errors[:, 0], *(run[:, 0] / truths - 1 for run in runs)]
        gains.append([plain / rms(error) for error in errors])
        seconds.append([row.seconds.mean(), *(run[:, 1].mean() for run in runs)])
        times = [f"{time:.2f}" for time in seconds[-1][:2]]
        lines.append([*row.name(), f"{plain:.1e}", *map(figure, gains[-1]), *times])
    overall = [geometric_mean(column) for column in np.transpose(gains)]
    mean_seconds = np.mean(seconds, axis=0)[:2]
    lines.append(["**All**", "", "", *map(figure, overall), *(f"{s:.2f}" for s in mean_seconds)])
    timed = [f"{name}, seconds" for name in ["qnet", *peers][:2]]
    header = ["Integrand", "d", "Error of the mean", "qnet", *peers, *timed]
    print_table(f"Gain over the mean on {design} points", header, lines)

    least_overall, least_row = GAIN_TARGETS[design]
    met = {
        "overall gain": overall[0] >= least_overall,
        "least gain of a row": min(gain[0] for gain in gains) >= least_row,
        "time": mean_seconds[0] <= mean_seconds[-1],
    }
    return [f"{target} on {design} points" for target, is_met in met.items() if not is_met]


def report_intervals(designs: dict[str, list[Row]]) -> list[str]:
    """Prints how often the intervals hold and how wide they are. Returns the targets missed."""
    lines, missed = [], []
    for design, rows in designs.items():
        held = np.concatenate([abs(row.errors) <= row.half_widths for row in rows])
        shares = [part.mean() for part in np.split(held, [1, 1 + BOXES_A_SIZE], axis=1)]
        widths = [float(np.median(r.half_widths[:, 0])) / rms(r.errors[:, 0]) for r in rows]
        warned = np.mean([row.warned for row in rows])
        lines.append(
            [design, *(f"{share:.1%}" for share in shares)]
            + [f"{np.median(widths):.1f}", f"{max(widths):.1f}", f"{warned:.0%}"]
        )
        if min(shares) < COVERAGE_TARGET or np.median(widths) >= WIDTH_TARGET:
            missed.append(f"intervals on {design} points")
    header = ["Points", "Cube", "1/4 of it", "1/100 of it", "Median row", "Widest row", "Warned"]
    print_table("Intervals", header, lines)
    return missed


def report_models(rows: list[Row]) -> None:
    lines = [
        [*row.name(), f"{np.median(row.neurons):.0f}", figure(np.median(row.true_over_held_out))]
        for row in rows
    ]
    print_table("Models", ["Integrand", "d", "Neurons", "True over held-out error"], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runner", type=Path, required=True, help="the built main.rs")
    parser.add_argument("--cache", type=Path, required=True, help="a folder for peers' results")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--integrands", type=int, default=20, help="in each row")
    parser.add_argument("--first-seed", type=int, default=1000)
    parser.add_argument("--designs", nargs="+", choices=DESIGNS, default=DESIGNS)
    arguments = parser.parse_args()

    seeds = range(arguments.first_seed, arguments.first_seed + arguments.integrands)
    designs = {name: run_design(arguments.runner, name, seeds) for name in arguments.designs}
    cache = None if arguments.no_peers else arguments.cache
    missed = []
    for design in (name for name in designs if name in GAIN_TARGETS):
        missed += report_gains(design, designs[design], cache)
    missed += report_intervals(designs)
    if "random" in designs:
        report_models(designs["random"])
    if missed:
        sys.exit("Targets missed: " + "; ".join(missed))


if __name__ == "__main__":
    main()
