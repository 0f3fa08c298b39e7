"""Calls the library, through the binary that main.rs builds."""

import json
import resource
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from integrands import Array


@dataclass
class Fit:
    neurons: int
    relative_error: float
    probes: Array
    rays: Array
    integrals: Array
    error_bars: Array
    marginals: list[Array]
    cpu_seconds: float


def cpu_seconds() -> float:
    """Of the jobs that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass
class Library:
    binary: Path

    def call(self, kind: str, job: dict[str, Any]) -> Any:
        text = json.dumps({kind: job}, default=lambda array: array.ravel().tolist())
        return json.loads(subprocess.check_output([self.binary], input=text.encode()))

    def fit(
        self,
        points: Array,
        values: Array,
        domain: Sequence[Array] | None = None,
        **options: Any,
    ) -> Fit:
        """`options` are the fields of `FitJob`. The domain is the unit cube unless given."""
        dims = points.shape[1]
        lower, upper = domain or (np.zeros(dims), np.ones(dims))
        job = {"lower": lower, "upper": upper, "points": points, "values": values, **options}
        before = cpu_seconds()
        answer = self.call("fit", job)
        return Fit(
            answer["neurons"],
            answer["relative_error"],
            np.array(answer["probes"]),
            np.array(answer["rays"]),
            np.array(answer["integrals"]),
            np.array(answer["error_bars"]),
            [np.array(marginal) for marginal in answer["marginals"]],
            cpu_seconds() - before,
        )

    def control_variate(self, function: Callable[[Array], Array], **job: Any) -> float:
        """`job` holds the fields of `ControlJob`."""
        points = np.reshape(self.call("control_variate", job), (-1, job["dims"]))
        return float(self.call("control_variate", {**job, "values": function(points)}))
