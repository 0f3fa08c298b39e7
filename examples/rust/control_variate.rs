//! Integrates a function with a kink, spending different shares ν of 1,024 calls on correcting
//! the proxy.

use qnet_core::{ControlVariate, FitOptions, Result, Sequence};

fn main() -> Result<()> {
    let function = |x: &[f64]| (x[0] - x[1]).abs() * (x[2] + x[3]).exp();
    let exact = (std::f64::consts::E - 1.0).powi(2) / 3.0;
    println!("exact: {exact:.5}");
    let options = FitOptions::default().with_neurons(12);
    for sequence in [Sequence::Random, Sequence::Sobol] {
        for nu in [0.25, 0.75, 1.0] {
            let estimator = ControlVariate::new(&[0.0; 4], &[1.0; 4], 1024, nu, sequence, 0)?;
            let values: Vec<f64> = estimator.points().chunks(4).map(function).collect();
            let estimate = estimator.estimate(&values, 1, &options)?;
            let (value, error) = (estimate.value[0], estimate.standard_error[0]);
            println!("{sequence:?}, ν = {nu}: {value:.5} ± {error:.5}");
            assert!((value - exact).abs() < 6.0 * error);
        }
    }
    Ok(())
}
