//! Values and gradients.

use core::ops::Deref;

use crate::{Network, Real, Result, check};

impl<T: Real, W: Deref<Target = [T]>> Network<W> {
    /// Evaluates n `points` (n rows of d) into `values` (n rows of m).
    pub fn eval(&self, points: &[T], values: &mut [T]) -> Result<()> {
        let count = check::rows("points", points, self.dims())?;
        check::output("values", values, count, self.outputs())?;
        T::eval(&self.layers(), points, values);
        check::result("a value", values)
    }

    /// Evaluates n `points` into `values` (n rows of m) and analytic `gradients` (n × m rows of d).
    pub fn gradient(&self, points: &[T], values: &mut [T], gradients: &mut [T]) -> Result<()> {
        let count = check::rows("points", points, self.dims())?;
        check::output("values", values, count, self.outputs())?;
        check::output("gradients", gradients, values.len(), self.dims())?;
        T::gradient(&self.layers(), points, values, gradients);
        check::result("a value", values)?;
        check::result("a gradient", gradients)
    }
}
