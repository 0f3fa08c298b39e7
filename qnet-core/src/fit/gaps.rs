//! Stand-in samples where there are none.
//!
//! Output weights that cancel among the samples need not cancel in the gaps between them, where a
//! net can stray far from any value seen. A stand-in says, weakly, that the function in a gap is
//! like its nearest sample.

use alloc::vec::Vec;

use super::data::Data;
use crate::sobol;

const PROBES: usize = 256;
/// The precision of a stand-in's standardised value: a deviation of 4.
pub(crate) const PRECISION: f64 = 1.0 / 16.0;
/// A probe is in a gap if a cube around it that should hold this many samples holds none.
const EXPECTED: f64 = 3.0;
/// How far probes go beyond the samples' bounds, if the domain does.
const MARGIN: f64 = 0.3;
const MAX_SAMPLES: usize = 4096;

pub(crate) fn stand_ins(data: &Data) -> Data {
    let (dims, count) = (data.dims, data.len().min(MAX_SAMPLES));
    let lower = data.units.normalise_point(&data.units.domain_lower);
    let upper = data.units.normalise_point(&data.units.domain_upper);
    let reach = libm::pow(EXPECTED / count as f64, 1.0 / dims as f64);
    let mut gaps = Data::empty(dims, data.outputs, data.units.clone());
    for index in 0..PROBES {
        let place = |axis: usize| {
            let low = lower[axis].clamp(-1.0 - MARGIN, -1.0);
            low + sobol::coordinate(index, axis, 0) * (upper[axis].clamp(1.0, 1.0 + MARGIN) - low)
        };
        let probe: Vec<_> = (0..dims).map(place).collect();
        let mut nearest = (0, f64::INFINITY);
        let in_gap = (0..count).all(|sample| {
            let offsets = data
                .point(sample)
                .iter()
                .zip(&probe)
                .map(|(a, b)| (a - b).abs());
            let distance = offsets.clone().map(|x| x * x).sum();
            if distance < nearest.1 {
                nearest = (sample, distance);
            }
            distance > dims as f64 * reach * reach || offsets.fold(0.0, f64::max) > reach
        });
        if in_gap {
            gaps.points.extend(probe);
            gaps.values.extend(data.value(nearest.0));
            gaps.weights.push(1.0);
        }
    }
    gaps
}
