//! Noise, and its options.

use qnet_core::{NoiseOptions, Orientation};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, filled, from_js, to_js};
use crate::packed::pack;

/// What is absent takes the core's default.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    dims: usize,
    lower: Option<Vec<f64>>,
    upper: Option<Vec<f64>>,
    neurons: Option<usize>,
    seed: u64,
    feature_size: Vec<f64>,
    octaves: Option<usize>,
    persistence: Option<f64>,
    orientations: Vec<Lobe>,
    mean: Option<f64>,
    variance: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Lobe {
    direction: Vec<f64>,
    spread: f64,
    weight: Option<f64>,
    frequency: Option<f64>,
}

fn read_options(given: JsValue) -> Result<NoiseOptions> {
    let given: Options = from_js(given)?;
    let mut options = NoiseOptions::new(given.dims)?;
    options.lower = given.lower.unwrap_or(options.lower);
    options.upper = given.upper.unwrap_or(options.upper);
    options.neurons = given.neurons.unwrap_or(options.neurons);
    options.seed = given.seed;
    options.feature_size = given.feature_size;
    options.octaves = given.octaves.unwrap_or(options.octaves);
    options.persistence = given.persistence.unwrap_or(options.persistence);
    options.mean = given.mean.unwrap_or(options.mean);
    options.variance = given.variance.unwrap_or(options.variance);
    for lobe in given.orientations {
        let mut orientation = Orientation::new(&lobe.direction, lobe.spread);
        orientation.weight = lobe.weight.unwrap_or(orientation.weight);
        orientation.frequency = lobe.frequency.unwrap_or(orientation.frequency);
        options.orientations.push(orientation);
    }
    Ok(options)
}

#[wasm_bindgen]
pub fn noise(options: JsValue) -> Result<Vec<f64>> {
    Ok(pack(&qnet_core::noise(&read_options(options)?)?))
}

#[wasm_bindgen]
pub fn noise_directions(options: JsValue, count: usize) -> Result<Vec<f64>> {
    let options = read_options(options)?;
    filled(count, options.lower.len(), |out| options.directions(out))
}

#[wasm_bindgen]
pub fn noise_options_from_example(points: &[f64], values: &[f64], dims: usize) -> Result<JsValue> {
    let options = NoiseOptions::from_example(points, values, dims)?;
    let lobe = |orientation: Orientation| Lobe {
        direction: orientation.direction,
        spread: orientation.spread,
        weight: Some(orientation.weight),
        frequency: Some(orientation.frequency),
    };
    to_js(&Options {
        dims,
        lower: Some(options.lower),
        upper: Some(options.upper),
        neurons: Some(options.neurons),
        seed: options.seed,
        feature_size: options.feature_size,
        octaves: Some(options.octaves),
        persistence: Some(options.persistence),
        orientations: options.orientations.into_iter().map(lobe).collect(),
        mean: Some(options.mean),
        variance: Some(options.variance),
    })
}
