//! The vertices of a box.

use crate::{Result, limits};

/// The paper's matrix S, whose 2ᵈ rows are the vertices of [−1, 1]ᵈ.
///
/// Row m is the bits of m, with a set bit for −1, so nothing is stored but d.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SignMatrix {
    dims: usize,
}

impl SignMatrix {
    /// The most columns. A sum over the rows then takes seconds.
    pub const MAX_DIMS: usize = 24;

    /// The matrix with `dims` columns.
    pub fn new(dims: usize) -> Result<Self> {
        limits::check("dimensions for the vertex route", dims, Self::MAX_DIMS)?;
        Ok(Self { dims })
    }

    /// The number of columns, d.
    pub fn dims(self) -> usize {
        self.dims
    }

    /// The number of rows, 2ᵈ.
    pub fn rows(self) -> u32 {
        1 << self.dims
    }

    /// The d entries of a row, each ±1.
    pub fn row(self, row: u32) -> impl ExactSizeIterator<Item = f64> {
        (0..self.dims).map(move |axis| if row >> axis & 1 == 0 { 1.0 } else { -1.0 })
    }

    /// The product of a row's entries: the paper's α.
    pub fn parity(self, row: u32) -> f64 {
        if (row % self.rows()).count_ones().is_multiple_of(2) {
            1.0
        } else {
            -1.0
        }
    }
}
