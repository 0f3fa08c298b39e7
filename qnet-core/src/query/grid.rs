//! Values on a grid.

use core::ops::Deref;

use crate::{Network, Real, Result, check, limits};

/// Checks a list of coordinates for each of `dims` axes, and that `out` fits the grid they span.
pub(super) fn check_grid<T: Real>(
    axes: &[&[T]],
    dims: usize,
    out: &[T],
    outputs: usize,
) -> Result<()> {
    check::length("axes", axes.len(), dims)?;
    axes.iter()
        .try_for_each(|coordinates| check::finite("coordinates", coordinates))?;
    let count = axes.iter().fold(outputs, |count, coordinates| {
        count.saturating_mul(coordinates.len())
    });
    limits::check("grid values", count, limits::MAX_GRID_VALUES)?;
    check::length("values", out.len(), count)
}

/// Writes the grid's point number `index`. The last axis runs fastest.
pub(super) fn grid_point<T: Copy>(axes: &[&[T]], mut index: usize, point: &mut [T]) {
    for (x, coordinates) in point.iter_mut().zip(axes).rev() {
        *x = coordinates[index % coordinates.len()];
        index /= coordinates.len();
    }
}

impl<T: Real, W: Deref<Target = [T]>> Network<W> {
    /// Evaluates at every combination of the coordinates in `axes`, one list for each of the d
    /// axes. `values` gets a row of m for each point, with the last axis running fastest.
    pub fn eval_grid(&self, axes: &[&[T]], values: &mut [T]) -> Result<()> {
        check_grid(axes, self.dims(), values, self.outputs())?;
        let point = &mut [T::ZERO; limits::MAX_DIMS][..self.dims()];
        for (index, values) in values.chunks_exact_mut(self.outputs()).enumerate() {
            grid_point(axes, index, point);
            T::eval(&self.layers(), point, values);
        }
        check::result("a value", values)
    }
}
