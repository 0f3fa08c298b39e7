//! Infers a surface's albedo and gloss from noisy pixels, given only a simulator of them.

use qnet_core::{FitOptions, Posterior, Result, fit_density, sobol_points};

/// One pixel's brightness. `chance` is a uniform number that stands for the renderer's noise.
fn render(albedo: f64, gloss: f64, chance: f64) -> f64 {
    let logistic = (chance / (1.0 - chance)).ln().clamp(-6.0, 6.0);
    albedo + (0.04 + 0.1 * gloss) * logistic
}

fn main() -> Result<()> {
    // Rows of albedo, gloss and brightness, with a uniform prior on the first two.
    let mut pairs = sobol_points(&[0.0; 3], &[1.0; 3], 1 << 16, 0)?;
    for row in pairs.chunks_mut(3) {
        row[2] = render(row[0], row[1], row[2]);
    }
    let joint = fit_density(&pairs, 3, &FitOptions::default().with_neurons(16))?;

    let truth = [0.6, 0.5];
    let mut posterior = Posterior::new(&joint, &[64, 64])?;
    let (mut mean, mut covariance) = ([0.0; 2], [0.0; 4]);
    for (seen, chance) in (1_u32..).zip(sobol_points(&[0.0], &[1.0], 64, 1)?) {
        posterior.update(&[render(truth[0], truth[1], chance)])?;
        if seen.is_power_of_two() {
            posterior.moments(&mut mean, &mut covariance)?;
            let spread = [covariance[0].sqrt(), covariance[3].sqrt()];
            println!("after {seen:2} pixels: {mean:.3?} ± {spread:.3?}");
        }
    }
    println!("the truth:       {truth:.3?}");
    assert!((mean[0] - truth[0]).abs() < 0.03 && (mean[1] - truth[1]).abs() < 0.15);
    Ok(())
}
