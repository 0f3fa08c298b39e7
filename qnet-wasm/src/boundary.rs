//! Errors, objects and results on their way to and from JavaScript.

use qnet_core::{Error, limits};
use serde::Serialize;
use wasm_bindgen::JsValue;

/// Numbers in one argument or result. A call holds a few such arrays, within wasm's 4 GiB.
pub const MAX_ARRAY_LENGTH: usize = limits::MAX_GRID_VALUES;

pub type Result<T> = std::result::Result<T, Failure>;

/// Thrown as `[code, message]`, of which the TypeScript makes a `QnetError`.
pub struct Failure {
    code: &'static str,
    message: String,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self {
            code: error.code(),
            message: error.to_string(),
        }
    }
}

impl From<serde_wasm_bindgen::Error> for Failure {
    fn from(error: serde_wasm_bindgen::Error) -> Self {
        Self {
            code: "internal",
            message: error.to_string(),
        }
    }
}

impl From<Failure> for JsValue {
    fn from(failure: Failure) -> Self {
        js_sys::Array::of2(&failure.code.into(), &failure.message.into()).into()
    }
}

pub fn to_js(value: &impl Serialize) -> Result<JsValue> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

/// Several results at once, each as a `Float64Array`.
pub fn arrays(lists: &[&[f64]]) -> Vec<JsValue> {
    let array = |&list| js_sys::Float64Array::from(list).into();
    lists.iter().map(array).collect()
}

/// The `rows` rows of `width` numbers that `write` fills in, unless they are too many.
pub fn filled<T: Clone + Default>(
    rows: usize,
    width: usize,
    write: impl FnOnce(&mut [T]) -> qnet_core::Result<()>,
) -> Result<Vec<T>> {
    let found = rows.saturating_mul(width);
    if found > MAX_ARRAY_LENGTH {
        return Err(Failure::from(Error::TooLarge {
            what: "numbers in the result",
            found,
            limit: MAX_ARRAY_LENGTH,
        }));
    }
    let mut result = vec![T::default(); found];
    write(&mut result)?;
    Ok(result)
}

/// Cuts `numbers` into lists of the given `lengths`, which add up to its own.
pub fn split<'a, T>(mut numbers: &'a [T], lengths: &[usize]) -> Vec<&'a [T]> {
    let cut = |&length| numbers.split_off(..length).unwrap_or_default();
    lengths.iter().map(cut).collect()
}
