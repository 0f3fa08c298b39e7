//! Sends a ray through a cloud: its optical depth, its transmittance, and where photons collide.

use qnet_core::{NoiseOptions, Result, noise};

fn main() -> Result<()> {
    let mut options = NoiseOptions::new(3)?;
    (options.mean, options.variance) = (2.0, 0.25);
    let cloud = noise(&options)?.to_f32()?;

    // The ray starts and ends outside the cloud, which fills the unit cube.
    let (from, to) = ([-1.0, 0.3, 0.4], [2.0, 0.6, 0.7]);
    let (mut depth, mut transmittance) = ([0.0], [0.0]);
    cloud.integrate_rays(&from, &to, &mut depth)?;
    cloud.transmittance(&from, &to, &mut transmittance)?;
    println!(
        "optical depth {:.4}, transmittance {:.4}",
        depth[0], transmittance[0]
    );

    const PHOTONS: usize = 1000;
    let uniform = (0..PHOTONS).map(|i| (i as f32 + 0.5) / PHOTONS as f32);
    let depths: Vec<f32> = uniform.map(|u| -(1.0 - u).ln()).collect();
    let mut distances = [0.0; PHOTONS];
    cloud.free_flight(
        0,
        &from.repeat(PHOTONS),
        &to.repeat(PHOTONS),
        &depths,
        &mut distances,
    )?;
    let escaped = distances
        .iter()
        .filter(|distance| distance.is_infinite())
        .count();
    println!(
        "half collide within {:.4}; {escaped} of {PHOTONS} get through",
        distances[PHOTONS / 2]
    );
    assert!((escaped as f32 - transmittance[0] * PHOTONS as f32).abs() <= 1.0);
    Ok(())
}
