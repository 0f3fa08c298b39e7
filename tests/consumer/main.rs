//! A user's program, which scripts/checks/install builds outside the checkout with no optimisation.

use qnet_core::{FitOptions, ModelFile, fit_function};

fn job() -> qnet_core::Result<()> {
    let (lower, upper) = ([0.0; 4], [1.0; 4]);
    let options = FitOptions::default()
        .with_domain(&lower, &upper)
        .with_neurons(2);
    let fit = fit_function(|x, value| value[0] = x.iter().sum(), 1, 64, &options)?;
    let saved = ModelFile::from(&fit).to_json()?;
    let model = ModelFile::from_json(&saved)?.model;

    let mut integral = [0.0];
    model.integrate(&lower, &upper, &mut integral)?;
    assert!((integral[0] - 2.0).abs() < 1e-3, "{integral:?}");
    let mut marginal = [0.0; 16];
    model.marginal(&[0])?.eval(&[0.25; 16], &mut marginal)?;
    assert!((marginal[0] - 1.75).abs() < 1e-3, "{marginal:?}");
    Ok(())
}

fn main() {
    // Unoptimised kernels have large frames, which must still fit a thread's default stack.
    std::thread::spawn(job).join().unwrap().unwrap();
}
