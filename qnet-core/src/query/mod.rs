//! Questions that a network answers with numbers. None of them allocates.

mod batch;
#[cfg(feature = "micromath")]
mod coarse;
mod eval;
mod filter;
mod flux;
mod grid;
mod integrate;
mod marginal;
mod medium;
mod moments;
pub(crate) mod normal;
pub(crate) mod ray;
#[cfg(feature = "alloc")]
pub mod regions;
pub(crate) mod volume;

pub use marginal::Marginal;
