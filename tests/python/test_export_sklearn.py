"""The scikit-learn recipe, against the nets' own predictions. QNET is the command's path."""

import json
import os
import re
import subprocess
import tempfile
import unittest
import warnings
from contextlib import chdir
from pathlib import Path

import numpy as np
from export_sklearn import export
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PowerTransformer, StandardScaler

QNET = Path(os.environ["QNET"]).resolve()
MANUAL = Path(__file__).resolve().parents[2] / "docs/applications.md"
LOWER, UPPER = [1, -3, 10], [2, 4, 10.5]
POINTS = np.random.default_rng(1).uniform(LOWER, UPPER, (200, 3))
VALUES = np.column_stack([np.sin(POINTS.sum(axis=1)), POINTS[:, 0] * POINTS[:, 1]])


def mlp(activation, layers=(7,), **options):
    return MLPRegressor(
        hidden_layer_sizes=layers,
        activation=activation,
        solver="lbfgs",
        max_iter=30,
        random_state=0,
        **options,
    )


def qnet(*arguments):
    return json.loads(subprocess.check_output([QNET, *arguments, "--json"]))


class Export(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore", ConvergenceWarning)
        self.enterContext(chdir(self.enterContext(tempfile.TemporaryDirectory())))

    def test_the_file_predicts_what_the_net_does(self):
        np.savetxt("points.csv", POINTS, delimiter=",")
        for activation in ["logistic", "tanh"]:
            for net in [mlp(activation), make_pipeline(StandardScaler(), mlp(activation))]:
                for values in [VALUES, VALUES[:, 0]]:
                    export(net.fit(POINTS, values), LOWER, UPPER, "model.json")
                    found = qnet("eval", "model.json", "points.csv")["values"]
                    expected = net.predict(POINTS).reshape(len(POINTS), -1)
                    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-11)

    def test_other_nets_are_refused(self):
        for net, cause in [
            (mlp("relu"), "logistic or tanh"),
            (mlp("tanh", (3, 3)), "one hidden layer"),
            (mlp("tanh", loss="poisson"), "linear"),
            (make_pipeline(PowerTransformer(), mlp("tanh")), "linear"),
        ]:
            with self.assertRaisesRegex(ValueError, cause):
                export(net.fit(POINTS, VALUES[:, 0] + 2), LOWER, UPPER, "model.json")
        with self.assertRaisesRegex(ValueError, "lower and upper"):
            export(mlp("tanh").fit(POINTS, VALUES), UPPER, LOWER, "model.json")
        self.assertFalse(Path("model.json").exists())

    def test_the_snippet_in_the_manual_integrates_its_function(self):
        (snippet,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
        exec(snippet, {})
        self.assertAlmostEqual(qnet("integrate", "model.json")["value"][0], 9, delta=0.05)
