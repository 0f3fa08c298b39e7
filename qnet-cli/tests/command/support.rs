use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Value, json};

pub const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// An empty folder for one test, in which scripts find `qnet` on their path.
pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new() -> Self {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A folder with `model.json`, whose outputs are [`function`].
    pub fn with_model() -> Self {
        let folder = Self::new();
        let model = json!({
            "format": "qnet", "version": 1, "axis_names": ["x", "y", "z"], "output_names": ["f", "g"],
            "lower": [-1, 0, 2], "upper": [1, 4, 3],
            "w1": [[1.5, -2.0, 0.5], [0.25, 1.0, -3.0]], "b1": [0.25, -0.5],
            "w2": [[3.0, 1.0], [0.0, -2.0]], "b2": [0.5, 0.0],
        });
        folder.write("model.json", model.to_string());
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), contents).unwrap();
    }

    pub fn write_rows(&self, name: &str, header: &str, rows: impl Iterator<Item = Vec<f64>>) {
        let line = |row: Vec<f64>| {
            row.iter()
                .map(|x| format!("{x:e}"))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        };
        self.write(
            name,
            format!("{header}\n{}", rows.map(line).collect::<String>()),
        );
    }

    pub fn run(&self, script: &str) -> Output {
        let binaries = Path::new(env!("CARGO_BIN_EXE_qnet")).parent().unwrap();
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut shell = Command::new("bash");
        shell
            .args(["-eo", "pipefail", "-c", script])
            .env("PATH", path)
            .current_dir(&self.0);
        shell.output().unwrap()
    }

    /// The standard output of a script that must succeed.
    pub fn text(&self, script: &str) -> String {
        let output = self.run(script);
        assert!(
            output.status.success(),
            "{script}\n{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, script: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{script} --json"))).unwrap()
    }

    /// Asserts that a script fails cleanly, prints no result, and gives `cause`.
    pub fn refuses(&self, script: &str, cause: &str) {
        let output = self.run(script);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{script}: {}\n{message}",
            output.status
        );
        assert!(output.stdout.is_empty(), "{script}");
        assert!(message.contains(cause), "{script}: {message}");
    }
}

pub fn function([x, y, z]: [f64; 3]) -> [f64; 2] {
    let sigmoid = |t: f64| 1.0 / (1.0 + (-t).exp());
    let (v, w) = (y / 2.0 - 1.0, 2.0 * z - 5.0);
    let first = sigmoid(1.5 * x - 2.0 * v + 0.5 * w + 0.25);
    let second = sigmoid(0.25 * x + v - 3.0 * w - 0.5);
    [3.0 * first + second + 0.5, -2.0 * second]
}

/// Simpson's rule, good to about 1e-9 on `function`.
pub fn quadrature(from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 100.0;
    let panel = |x: f64| f(x) + 4.0 * f(x + step / 2.0) + f(x + step);
    (0..100)
        .map(|i| panel(from + f64::from(i) * step))
        .sum::<f64>()
        * step
        / 6.0
}

/// Evenly scattered points of the unit square.
pub fn scattered(count: u32) -> impl Iterator<Item = [f64; 2]> + Clone {
    (1..=count).map(|i| {
        [0.754_877_666_246_692_7, 0.569_840_290_998_053_2].map(|step| (f64::from(i) * step).fract())
    })
}

/// The numbers of nested lists, in order.
pub fn flat(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(flat).collect(),
        number => vec![number.as_f64().unwrap()],
    }
}

#[track_caller]
pub fn assert_close(found: &Value, expected: &[f64], tolerance: f64) {
    let found = flat(found);
    let is_close = found
        .iter()
        .zip(expected)
        .all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(
        is_close && found.len() == expected.len(),
        "{found:?}, not {expected:?}"
    );
}

/// Whether a warning has this code, and a message that holds `cause`.
pub fn warns(result: &Value, code: &str, cause: &str) -> bool {
    let mut warnings = result["warnings"].as_array().unwrap().iter();
    warnings.any(|warning| {
        warning["code"] == code && warning["message"].as_str().unwrap().contains(cause)
    })
}
