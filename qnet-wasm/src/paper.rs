//! The paper's machinery for single neurons.

use qnet_core::paper;
use wasm_bindgen::prelude::*;

use crate::boundary::Result;

#[wasm_bindgen]
pub fn polylog(order: u32, z: f64) -> f64 {
    paper::polylog(order, z)
}

/// The mean, and a bound on its rounding error.
#[wasm_bindgen]
pub fn vertex_mean(weights: &[f64], bias: f64) -> Result<Vec<f64>> {
    let mean = paper::QNet::new(weights.len())?.mean(weights, bias)?;
    Ok(vec![mean.value, mean.rounding_error])
}

#[wasm_bindgen]
pub fn fourier_mean(weights: &[f64], bias: f64) -> Result<f64> {
    Ok(paper::fourier_mean(weights, bias)?)
}
