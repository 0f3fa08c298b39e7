//! Questions that a network answers with numbers. None of them allocates.

mod eval;
mod filter;
mod grid;
mod integrate;
mod marginal;
mod moments;
pub(crate) mod ray;
pub(crate) mod volume;

pub use marginal::Marginal;
