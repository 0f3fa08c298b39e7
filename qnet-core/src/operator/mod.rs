//! Operators that make a new model by rearranging weights, with no refitting.

mod affine;
mod convert;
mod sum;

pub use convert::Activation;

use crate::{Error, Model, Result, Weights};

/// A model from weights that were computed, where a non-finite one means an overflow.
pub(crate) fn computed(weights: Weights) -> Result<Model> {
    Model::new(weights).map_err(|error| match error {
        Error::NonFinite { .. } => Error::Overflow { what: "a weight" },
        other => other,
    })
}
