//! Unbiased integrals, with a model as the control variate.

use qnet_core::{ControlVariate, FitOptions, Sequence};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, arrays};
use crate::packed::unpack;

#[wasm_bindgen]
pub struct RawControlVariate(ControlVariate);

#[wasm_bindgen]
impl RawControlVariate {
    #[wasm_bindgen(constructor)]
    pub fn new(
        lower: &[f64],
        upper: &[f64],
        count: usize,
        nu: f64,
        is_sobol: bool,
        seed: u64,
    ) -> Result<RawControlVariate> {
        let sequence = if is_sobol {
            Sequence::Sobol
        } else {
            Sequence::Random
        };
        let estimator = ControlVariate::new(lower, upper, count, nu, sequence, seed)?;
        Ok(Self(estimator))
    }

    pub fn points(&self) -> Vec<f64> {
        self.0.points().to_vec()
    }

    pub fn training_count(&self) -> usize {
        self.0.training_count()
    }

    /// The value and its standard error. Without a `proxy` it is for ν = 1, which needs no fit.
    pub fn estimate(
        &self,
        proxy: Option<Vec<f64>>,
        values: &[f64],
        outputs: usize,
    ) -> Result<Vec<JsValue>> {
        let estimate = match proxy {
            Some(proxy) => self.0.estimate_with(&unpack(&proxy)?, values)?,
            None => self.0.estimate(values, outputs, &FitOptions::default())?,
        };
        Ok(arrays(&[&estimate.value, &estimate.standard_error]))
    }
}
