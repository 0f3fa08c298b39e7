//! Queries, in both precisions. Each method is the core's of the same name, with its result
//! allocated.

use qnet_core::{Marginal, Model, Network};
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, filled, split};
use crate::packed::unpack;

/// The number of points on a grid with the given sides.
fn cells(lengths: &[usize]) -> usize {
    let times = |cells: usize, &length| cells.saturating_mul(length);
    lengths.iter().fold(1, times)
}

macro_rules! network {
    ($name:ident, $real:ident, $convert:expr) => {
        /// A model laid out for the kernels.
        #[wasm_bindgen]
        pub struct $name(Network<Vec<$real>>);

        impl $name {
            /// A row of outputs for each row of `inputs`.
            fn rows(
                &self,
                inputs: &[$real],
                dims: usize,
                write: impl FnOnce(&mut [$real]) -> qnet_core::Result<()>,
            ) -> Result<Vec<$real>> {
                filled(inputs.len() / dims, self.0.outputs(), write)
            }

            /// `limits` is the lower corner and then the upper.
            fn marginal(&self, keep: &[usize], limits: &[$real]) -> Result<Marginal<'_, $real>> {
                let (lower, upper) = limits.split_at(limits.len() / 2);
                Ok(self.0.marginal_over(keep, lower, upper)?)
            }
        }

        #[wasm_bindgen]
        impl $name {
            #[wasm_bindgen(constructor)]
            pub fn new(packed: &[f64]) -> Result<$name> {
                Ok(Self(($convert)(unpack(packed)?)?))
            }

            pub fn contains(&self, points: &[$real]) -> Result<bool> {
                Ok(self.0.contains(points)?)
            }

            pub fn magnitude(&self) -> Result<Vec<$real>> {
                filled(1, self.0.outputs(), |out| self.0.magnitude(out))
            }

            pub fn eval(&self, points: &[$real]) -> Result<Vec<$real>> {
                self.rows(points, self.0.dims(), |out| self.0.eval(points, out))
            }

            /// The values, and then the gradients or the normals.
            pub fn gradient(&self, points: &[$real], as_normals: bool) -> Result<Vec<$real>> {
                let (dims, outputs) = (self.0.dims(), self.0.outputs());
                let count = points.len() / dims;
                filled(count, outputs * (dims + 1), |out| {
                    let (values, vectors) = out.split_at_mut(count * outputs);
                    if as_normals {
                        self.0.normal(points, values, vectors)
                    } else {
                        self.0.gradient(points, values, vectors)
                    }
                })
            }

            pub fn eval_grid(&self, axes: &[$real], lengths: &[usize]) -> Result<Vec<$real>> {
                filled(cells(lengths), self.0.outputs(), |out| {
                    self.0.eval_grid(&split(axes, lengths), out)
                })
            }

            pub fn integrate(&self, lower: &[$real], upper: &[$real]) -> Result<Vec<$real>> {
                self.rows(lower, self.0.dims(), |out| {
                    self.0.integrate(lower, upper, out)
                })
            }

            pub fn cumulative(&self, points: &[$real]) -> Result<Vec<$real>> {
                self.rows(points, self.0.dims(), |out| self.0.cumulative(points, out))
            }

            pub fn integrate_oriented(
                &self,
                centre: &[$real],
                half_edges: &[$real],
            ) -> Result<Vec<$real>> {
                filled(1, self.0.outputs(), |out| {
                    self.0.integrate_oriented(centre, half_edges, out)
                })
            }

            pub fn integrate_rays(&self, from: &[$real], to: &[$real]) -> Result<Vec<$real>> {
                self.rows(from, self.0.dims(), |out| {
                    self.0.integrate_rays(from, to, out)
                })
            }

            pub fn transmittance(&self, from: &[$real], to: &[$real]) -> Result<Vec<$real>> {
                self.rows(from, self.0.dims(), |out| {
                    self.0.transmittance(from, to, out)
                })
            }

            pub fn free_flight(
                &self,
                output: usize,
                from: &[$real],
                to: &[$real],
                depths: &[$real],
            ) -> Result<Vec<$real>> {
                filled(from.len() / self.0.dims(), 1, |out| {
                    self.0.free_flight(output, from, to, depths, out)
                })
            }

            pub fn flux(&self, lower: &[$real], upper: &[$real]) -> Result<Vec<$real>> {
                filled(lower.len() / self.0.dims(), 1, |out| {
                    self.0.flux(lower, upper, out)
                })
            }

            pub fn box_filter(&self, points: &[$real], widths: &[$real]) -> Result<Vec<$real>> {
                self.rows(points, self.0.dims(), |out| {
                    self.0.box_filter(points, widths, out)
                })
            }

            pub fn gaussian_filter(
                &self,
                points: &[$real],
                deviations: &[$real],
            ) -> Result<Vec<$real>> {
                self.rows(points, self.0.dims(), |out| {
                    self.0.gaussian_filter(points, deviations, out)
                })
            }

            /// The mass, the mean, and then the covariance.
            pub fn moments(&self, output: usize) -> Result<Vec<$real>> {
                let dims = self.0.dims();
                filled(1, 1 + dims + dims * dims, |out| {
                    let (mean, covariance) = out[1..].split_at_mut(dims);
                    out[0] = self.0.moments(output, mean, covariance)?;
                    Ok(())
                })
            }

            /// Checks the arguments for a marginal of a marginal.
            pub fn check_marginal(
                &self,
                keep: &[usize],
                limits: &[$real],
                further: &[usize],
                lower: &[$real],
                upper: &[$real],
            ) -> Result<()> {
                let marginal = self.marginal(keep, limits)?;
                marginal.marginal_over(further, lower, upper)?;
                Ok(())
            }

            pub fn marginal_eval(
                &self,
                keep: &[usize],
                limits: &[$real],
                points: &[$real],
            ) -> Result<Vec<$real>> {
                let marginal = self.marginal(keep, limits)?;
                self.rows(points, keep.len(), |out| marginal.eval(points, out))
            }

            pub fn marginal_eval_grid(
                &self,
                keep: &[usize],
                limits: &[$real],
                axes: &[$real],
                lengths: &[usize],
            ) -> Result<Vec<$real>> {
                let marginal = self.marginal(keep, limits)?;
                filled(cells(lengths), self.0.outputs(), |out| {
                    marginal.eval_grid(&split(axes, lengths), out)
                })
            }

            pub fn marginal_integrate(
                &self,
                keep: &[usize],
                limits: &[$real],
                lower: &[$real],
                upper: &[$real],
            ) -> Result<Vec<$real>> {
                let marginal = self.marginal(keep, limits)?;
                self.rows(lower, keep.len(), |out| {
                    marginal.integrate(lower, upper, out)
                })
            }
        }
    };
}

network!(RawModel, f64, qnet_core::Result::<Model>::Ok);
network!(RawModelF32, f32, |model: Model| model.to_f32());

impl RawModel {
    pub fn model(&self) -> &Model {
        &self.0
    }
}
