//! Runs one job for the experiments in this folder, through the public API and on one thread.
//!
//! Standard input is a [`Job`] as JSON, and standard output is its answer. Points are flat rows.

use std::error::Error;
use std::io::{read_to_string, stdin};

use qnet_core::{ControlVariate, FitOptions, Samples, Sequence, fit};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Job {
    Fit(FitJob),
    ControlVariate(ControlJob),
}

/// A fit with one output, and what to ask of it.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct FitJob {
    lower: Vec<f64>,
    upper: Vec<f64>,
    points: Vec<f64>,
    values: Vec<f64>,
    neurons: Option<usize>,
    seed: u64,
    probes: Vec<f64>,
    /// Lower and upper corners.
    boxes: Vec<[Vec<f64>; 2]>,
    /// Starts and ends.
    rays: [Vec<f64>; 2],
    /// The axes to keep, and the points to evaluate at.
    marginals: Vec<(Vec<usize>, Vec<f64>)>,
}

/// An estimate over the unit cube. Without `values`, the answer is the points that they belong to.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ControlJob {
    dims: usize,
    count: usize,
    nu: f64,
    sobol: bool,
    seed: u64,
    values: Option<Vec<f64>>,
}

impl FitJob {
    fn run(self) -> qnet_core::Result<Value> {
        let dims = self.lower.len();
        let mut options = FitOptions::default()
            .with_domain(&self.lower, &self.upper)
            .with_seed(self.seed)
            .with_threads(1);
        options.neurons = self.neurons;
        let fit = fit(Samples::new(&self.points, &self.values, dims, 1), &options)?;
        let model = fit.model();

        let mut probes = vec![0.0; self.probes.len() / dims];
        model.eval(&self.probes, &mut probes)?;
        let [from, to] = &self.rays;
        let mut rays = vec![0.0; from.len() / dims];
        model.integrate_rays(from, to, &mut rays)?;
        let (mut integrals, mut error_bars) = (Vec::new(), Vec::new());
        for [lower, upper] in &self.boxes {
            let integral = fit.integrate(lower, upper)?;
            integrals.extend(integral.value);
            error_bars.extend(integral.error);
        }
        let mut marginals = Vec::new();
        for (keep, points) in &self.marginals {
            let mut values = vec![0.0; points.len() / keep.len()];
            model.marginal(keep)?.eval(points, &mut values)?;
            marginals.push(values);
        }
        Ok(json!({
            "neurons": model.neurons(),
            "relative_error": fit.report().relative_error[0],
            "probes": probes,
            "rays": rays,
            "integrals": integrals,
            "error_bars": error_bars,
            "marginals": marginals,
        }))
    }
}

impl ControlJob {
    fn run(self) -> qnet_core::Result<Value> {
        let sequence = if self.sobol {
            Sequence::Sobol
        } else {
            Sequence::Random
        };
        let (lower, upper) = (vec![0.0; self.dims], vec![1.0; self.dims]);
        let estimator =
            ControlVariate::new(&lower, &upper, self.count, self.nu, sequence, self.seed)?;
        let Some(values) = &self.values else {
            return Ok(json!({ "points": estimator.points() }));
        };
        let options = FitOptions::default().with_threads(1);
        Ok(json!({ "value": estimator.estimate(values, 1, &options)?.value[0] }))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let answer = match serde_json::from_str(&read_to_string(stdin())?)? {
        Job::Fit(job) => job.run()?,
        Job::ControlVariate(job) => job.run()?,
    };
    println!("{answer}");
    Ok(())
}
