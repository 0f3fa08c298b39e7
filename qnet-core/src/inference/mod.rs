//! Densities from draws, and Bayesian inference from a simulator's.

mod density;
mod posterior;

pub use density::{Histogram, fit_density};
pub use posterior::Posterior;
