//! Fits the signed distance to a sphere from scattered samples, and reads values and normals.

use qnet_core::{FitOptions, Result, Samples, fit, sobol_points};

fn main() -> Result<()> {
    let points = sobol_points(&[-2.0; 3], &[2.0; 3], 1024, 0)?;
    let distance = |x: &[f64]| x[0].hypot(x[1]).hypot(x[2]) - 1.5;
    let distances: Vec<f64> = points.chunks(3).map(distance).collect();
    let options = FitOptions::default().with_neurons(32);
    let field = fit(Samples::new(&points, &distances, 3, 1), &options)?.into_model();

    for exact in [[1.0, 0.0, 0.0], [0.0, -0.6, 0.8], [-0.48, 0.64, 0.6]] {
        let (point, mut value, mut normal) = (exact.map(|x| 1.5 * x), [0.0], [0.0; 3]);
        field.normal(&point, &mut value, &mut normal)?;
        println!(
            "at {point:.2?}: distance {:.3}, normal {normal:.3?}",
            value[0]
        );
        let cosine: f64 = normal.iter().zip(exact).map(|(a, b)| a * b).sum();
        assert!(value[0].abs() < 0.05 && cosine > 0.99);
    }
    Ok(())
}
