//! Densities from points, and posteriors from observations.

use qnet_core::{FitOptions, Histogram, Posterior};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, arrays};
use crate::packed::unpack;

/// The lower and upper corners, and the samples' points, values and weights.
#[wasm_bindgen]
pub fn histogram(
    points: &[f64],
    dims: usize,
    lower: Option<Vec<f64>>,
    upper: Option<Vec<f64>>,
) -> Result<Vec<JsValue>> {
    let mut options = FitOptions::default();
    (options.lower, options.upper) = (lower, upper);
    let histogram = Histogram::new(points, dims, &options)?;
    Ok(arrays(&[
        &histogram.lower,
        &histogram.upper,
        &histogram.points,
        &histogram.values,
        &histogram.weights,
    ]))
}

#[wasm_bindgen]
pub struct RawPosterior(Posterior);

#[wasm_bindgen]
impl RawPosterior {
    #[wasm_bindgen(constructor)]
    pub fn new(joint: &[f64], shape: &[usize]) -> Result<RawPosterior> {
        Ok(Self(Posterior::new(&unpack(joint)?, shape)?))
    }

    pub fn update(&mut self, observations: &[f64]) -> Result<()> {
        Ok(self.0.update(observations)?)
    }

    pub fn coordinates(&self, parameter: usize) -> Vec<f64> {
        self.0.coordinates()[parameter].clone()
    }

    pub fn marginal(&self, keep: &[usize]) -> Result<Vec<f64>> {
        Ok(self.0.marginal(keep)?)
    }

    /// The mean, and the covariance.
    pub fn moments(&self) -> Result<Vec<JsValue>> {
        let count = self.0.coordinates().len();
        let (mut mean, mut covariance) = (vec![0.0; count], vec![0.0; count * count]);
        self.0.moments(&mut mean, &mut covariance)?;
        Ok(arrays(&[&mean, &covariance]))
    }
}
