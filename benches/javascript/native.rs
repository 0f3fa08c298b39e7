//! Reads a job from `run.mjs` on standard input, and prints its result and its best time on one
//! thread as `[result, seconds]`.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use qnet_core::{FitOptions, Model, Samples, Weights, fit};
use serde_json::{Value, json};

fn time(
    rounds: usize,
    calls: u32,
    job: impl Fn() -> qnet_core::Result<f64>,
) -> qnet_core::Result<Value> {
    let (mut result, mut best) = (0.0, f64::INFINITY);
    for _ in 0..rounds {
        let start = Instant::now();
        for _ in 0..calls {
            result = black_box(job()?);
        }
        best = best.min(start.elapsed().as_secs_f64() / f64::from(calls));
    }
    Ok(json!([result, best]))
}

fn integral(model: &Model) -> qnet_core::Result<f64> {
    let mut out = [0.0];
    black_box(model).integrate(model.lower(), model.upper(), &mut out)?;
    Ok(out[0])
}

fn main() -> Result<(), Box<dyn Error>> {
    let job: Value = serde_json::from_reader(std::io::stdin().lock())?;
    let numbers = |key: &str| serde_json::from_value::<Vec<f64>>(job[key].clone());
    let (lower, upper) = (&numbers("lower")?, &numbers("upper")?);
    let timing = if job.get("points").is_some() {
        let (points, values) = (numbers("points")?, numbers("values")?);
        let samples = Samples::new(&points, &values, lower.len(), 1);
        let mut options = FitOptions::default()
            .with_domain(lower, upper)
            .with_threads(1);
        options.neurons = serde_json::from_value(job["neurons"].clone())?;
        time(3, 1, || integral(fit(samples, &options)?.model()))?
    } else {
        let model = Model::new(Weights {
            lower,
            upper,
            w1: &numbers("w1")?,
            b1: &numbers("b1")?,
            w2: &numbers("w2")?,
            b2: &numbers("b2")?,
        })?;
        time(30, 200, || integral(&model))?
    };
    println!("{timing}");
    Ok(())
}
