//! A model as one array, which JavaScript owns: d, k, m, then `lower`, `upper`, `w1`, `b1`, `w2`
//! and `b2`. `../ts/packed.ts` reads the same layout.

use qnet_core::{Activation, Model, Weights};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, split};

pub fn pack(model: &Model) -> Vec<f64> {
    let shape = [model.dims(), model.neurons(), model.outputs()].map(|count| count as f64);
    let (lower, upper, w1, w2) = (model.lower(), model.upper(), model.w1(), model.w2());
    [&shape[..], lower, upper, &w1, model.b1(), &w2, model.b2()].concat()
}

/// Takes only what [`pack`] made.
pub fn unpack(packed: &[f64]) -> Result<Model> {
    let [d, k, m] = [0, 1, 2].map(|index| packed[index] as usize);
    let parts = split(&packed[3..], &[d, d, k * d, k, m * k, m]);
    Ok(Model::new(Weights {
        lower: parts[0],
        upper: parts[1],
        w1: parts[2],
        b1: parts[3],
        w2: parts[4],
        b2: parts[5],
    })?)
}

/// Checks and packs weights. With `imported_tanh` they act on the inputs as they are, and it says
/// which activation they were trained with.
#[wasm_bindgen]
pub fn pack_weights(
    lower: &[f64],
    upper: &[f64],
    w1: &[f64],
    b1: &[f64],
    w2: &[f64],
    b2: &[f64],
    imported_tanh: Option<bool>,
) -> Result<Vec<f64>> {
    let weights = Weights {
        lower,
        upper,
        w1,
        b1,
        w2,
        b2,
    };
    Ok(pack(&match imported_tanh {
        None => Model::new(weights)?,
        Some(false) => Model::import(weights, Activation::Sigmoid)?,
        Some(true) => Model::import(weights, Activation::Tanh)?,
    }))
}
