//! The model file.

use qnet_core::{FitStatistics, ModelFile};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, from_js, to_js};
use crate::packed::{pack, unpack};

/// What a file holds besides the weights.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Labels {
    axis_names: Option<Vec<String>>,
    output_names: Option<Vec<String>>,
    fit: Option<Statistics>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Statistics {
    samples: usize,
    held_out_error: Vec<f64>,
    relative_error: Vec<f64>,
    warnings: Vec<String>,
}

/// The packed model, and its labels.
#[wasm_bindgen]
pub fn read_file(bytes: &[u8]) -> Result<Vec<JsValue>> {
    let file = ModelFile::from_bytes(bytes)?;
    let labels = Labels {
        axis_names: file.axis_names,
        output_names: file.output_names,
        fit: file.fit.map(|fit| Statistics {
            samples: fit.samples,
            held_out_error: fit.held_out_error,
            relative_error: fit.relative_error,
            warnings: fit.warnings,
        }),
    };
    let packed = js_sys::Float64Array::from(pack(&file.model).as_slice());
    Ok(vec![packed.into(), to_js(&labels)?])
}

#[wasm_bindgen]
pub fn write_file(packed: &[f64], labels: JsValue) -> Result<String> {
    let labels: Labels = from_js(labels)?;
    let mut file = ModelFile::new(unpack(packed)?);
    file.axis_names = labels.axis_names;
    file.output_names = labels.output_names;
    file.fit = labels.fit.map(|given| {
        let mut fit = FitStatistics::default();
        fit.samples = given.samples;
        fit.held_out_error = given.held_out_error;
        fit.relative_error = given.relative_error;
        fit.warnings = given.warnings;
        fit
    });
    Ok(file.to_json()?)
}
