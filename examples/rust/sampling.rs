//! Places points in proportion to a noise in four ways, and integrates with those that have a pdf.

use qnet_core::{NoiseOptions, Result, Sampler, noise, sobol_points};

const COUNT: usize = 1024;

fn main() -> Result<()> {
    let mut options = NoiseOptions::new(2)?;
    (options.neurons, options.mean) = (300, 2.0);
    let model = noise(&options)?;
    let sampler = Sampler::new(&model, 0)?;
    println!(
        "{:.1}% of the noise is negative",
        100.0 * sampler.negative_share()
    );

    let mut draws = [0.0; 2 * 3];
    sampler.sample(1, &mut draws)?;
    println!("three independent points: {draws:.3?}");

    let (mut warped, mut pdf) = (
        sobol_points(&[0.0; 2], &[1.0; 2], COUNT, 1)?,
        vec![0.0; COUNT],
    );
    sampler.warp(&mut warped, &mut pdf)?;
    let tiles = sampler.tiles(&[16, 16], COUNT, 1)?;
    let split = sampler.kd_split(COUNT, COUNT, 1)?;

    let (mut exact, mut values) = ([0.0], [0.0; COUNT]);
    model.integrate(model.lower(), model.upper(), &mut exact)?;
    for (name, points, pdf) in [
        ("warp", warped, pdf),
        ("tiles", tiles.points, tiles.pdf),
        ("k-d split", split.points, split.pdf),
    ] {
        model.eval(&points, &mut values)?;
        let estimate = values.iter().zip(pdf).map(|(f, p)| f / p).sum::<f64>() / COUNT as f64;
        println!(
            "{name}: the integral is about {estimate:.3}, and exactly {:.3}",
            exact[0]
        );
        assert!((estimate - exact[0]).abs() < 0.1);
    }
    Ok(())
}
