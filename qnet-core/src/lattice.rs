//! Regular grids of cells, numbered with the last axis running fastest.

use alloc::{vec, vec::Vec};

use crate::{Error, Result, check, limits};

/// Each axis, from the last to the first, with the cell's index along it.
pub(crate) fn indices(mut cell: usize, shape: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    shape.iter().enumerate().rev().map(move |(axis, &side)| {
        let index = cell % side;
        cell /= side;
        (axis, index)
    })
}

/// The number of cells, which must be from 1 to `limit`.
pub(crate) fn cells(shape: &[usize], limit: usize) -> Result<usize> {
    let cells = shape
        .iter()
        .fold(1_usize, |all, &side| all.saturating_mul(side));
    if cells == 0 {
        return Err(Error::invalid("the number of cells", "be at least 1"));
    }
    limits::check("cells", cells, limit)?;
    Ok(cells)
}

/// The side of the largest cubic grid with at most this many cells.
pub(crate) fn side(cells: usize, dims: usize) -> usize {
    let fits = |side: &usize| {
        side.checked_pow(dims as u32)
            .is_some_and(|all| all <= cells)
    };
    (1..=cells).take_while(fits).count()
}

/// The middle of one of `side` equal cells between two limits.
pub(crate) fn centre(index: usize, side: usize, lower: f64, upper: f64) -> f64 {
    lower + (index as f64 + 0.5) / side as f64 * (upper - lower)
}

/// The corners of the smallest domain that holds some rows of points.
pub(crate) fn bounds(points: &[f64], dims: usize) -> Result<(Vec<f64>, Vec<f64>)> {
    let (mut lower, mut upper) = (vec![f64::MAX; dims], vec![f64::MIN; dims]);
    for (&x, axis) in points.iter().zip((0..dims).cycle()) {
        (lower[axis], upper[axis]) = (lower[axis].min(x), upper[axis].max(x));
    }
    if let Some(axis) = (0..dims).find(|&axis| lower[axis] == upper[axis]) {
        return Err(Error::ConstantInput { axis });
    }
    check::domain(&lower, &upper)?;
    Ok((lower, upper))
}
