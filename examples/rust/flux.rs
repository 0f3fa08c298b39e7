//! The flux out of a box, from a fitted vector field and from its fitted divergence.

use qnet_core::{FitOptions, Result, fit_function};

fn main() -> Result<()> {
    let options = FitOptions::default().with_domain(&[0.0, 0.0], &[3.0, 2.0]);
    let velocity = |x: &[f64], out: &mut [f64]| out.copy_from_slice(&[x[0].sin(), x[0] * x[1]]);
    let field = fit_function(velocity, 2, 256, &options)?.into_model();
    let divergence = fit_function(|x, out| out[0] = x[0].cos() + x[0], 1, 256, &options)?;

    let (lower, upper) = ([1.0, 0.5], [2.0, 1.5]);
    let mut through_faces = [0.0];
    field.flux(&lower, &upper, &mut through_faces)?;
    let inside = divergence.integrate(&lower, &upper)?.value[0];
    let exact = 2_f64.sin() - 1_f64.sin() + 1.5;
    println!(
        "field {:.5}, divergence {inside:.5}, exact {exact:.5}",
        through_faces[0]
    );
    assert!((through_faces[0] - exact).abs() < 1e-3 && (inside - exact).abs() < 1e-3);
    Ok(())
}
