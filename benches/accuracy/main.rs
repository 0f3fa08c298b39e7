//! Fits samples in the unit cube with default options on one thread, for `suite.py`.
//!
//! Standard input is little-endian `f64`: the numbers of dimensions, samples and boxes; the points;
//! the values; each box's corners; and points to evaluate. Standard output is JSON.

use std::error::Error;
use std::io::{Read, stdin};

use qnet_core::{FitOptions, Samples, fit};

fn main() -> Result<(), Box<dyn Error>> {
    let mut bytes = Vec::new();
    stdin().read_to_end(&mut bytes)?;
    let numbers: Vec<f64> = bytes
        .as_chunks()
        .0
        .iter()
        .map(|&n| f64::from_le_bytes(n))
        .collect();
    let (&sizes, rest) = numbers
        .split_first_chunk()
        .ok_or("the input has no header")?;
    let [dims, samples, boxes] = sizes.map(|size| size as usize);
    let (points, rest) = rest.split_at(samples * dims);
    let (values, rest) = rest.split_at(samples);
    let (boxes, probes) = rest.split_at(boxes * 2 * dims);

    let options = FitOptions::default().with_domain(&vec![0.0; dims], &vec![1.0; dims]);
    let fit = fit(
        Samples::new(points, values, dims, 1),
        &options.with_threads(1),
    )?;
    let (mut integrals, mut errors) = (Vec::new(), Vec::new());
    for corners in boxes.chunks_exact(2 * dims) {
        let integral = fit.integrate(&corners[..dims], &corners[dims..])?;
        integrals.extend(integral.value);
        errors.extend(integral.error);
    }
    let (mut predictions, mut magnitude) = (vec![0.0; probes.len() / dims], [0.0]);
    fit.model().eval(probes, &mut predictions)?;
    fit.model().magnitude(&mut magnitude)?;
    let report = fit.report();
    let warnings: Vec<_> = report
        .warnings
        .iter()
        .map(|warning| warning.code())
        .collect();
    println!(
        r#"{{"integrals": {integrals:?}, "errors": {errors:?}, "predictions": {predictions:?},
        "held_out_error": {:?}, "neurons": {}, "magnitude": {:?}, "warnings": {warnings:?}}}"#,
        report.held_out_error[0], report.neurons, magnitude[0]
    );
    Ok(())
}
