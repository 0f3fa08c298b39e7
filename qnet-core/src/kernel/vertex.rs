//! The paper's formula on vectors, for two and three axes.

use crate::real::Float;
use crate::simd::{Lanes, math};

/// A bound on how much the vertex sum magnifies rounding errors, for `N` half-widths whose sum
/// is `reach`. A zero half-width gives infinity.
///
/// A vertex's argument is off by (|c| + reach) roundoffs, and there the polylogarithm's slope is
/// below (z⁺ + 2)^(N−1) / (N − 1)!. The sum's 2^N terms are then divided by Π 2a.
#[inline(always)]
pub fn condition<V: Lanes>(centre: V, half_widths: &[V], reach: V) -> V {
    let two = centre.constant(2.0);
    let highest = (reach - centre.abs()).at_least(centre.constant(0.0)) + two;
    let (slope, volume) = match *half_widths {
        [a, b] => (highest, a * b),
        [a, b, c] => (highest * highest * centre.constant(0.5), a * b * c),
        _ => return centre.fill(V::Real::MAX),
    };
    slope * (centre.abs() + reach + two) / volume
}

/// The mean over two or three half-widths, where [`condition`] allows it.
#[inline(always)]
pub fn mean<V: Lanes>(centre: V, half_widths: &[V]) -> V {
    // On the low side of the step the terms are smallest.
    let low = -centre.abs();
    let order = half_widths.len();
    let (mut sum, mut volume) = (centre.constant(0.0), centre.constant(1.0));
    for row in 0..1_u32 << (order - 1) {
        let mut middle = low;
        for (axis, &half_width) in half_widths[1..].iter().enumerate() {
            middle = if row >> axis & 1 == 0 {
                middle + half_width
            } else {
                middle - half_width
            };
        }
        let edge =
            polylog(order, middle + half_widths[0]) - polylog(order, middle - half_widths[0]);
        sum = if row.count_ones() % 2 == 0 {
            sum + edge
        } else {
            sum - edge
        };
    }
    for &half_width in half_widths {
        volume = volume * (half_width + half_width);
    }
    let low_side = sum / volume;
    V::select(low.below(centre), centre.constant(1.0) - low_side, low_side)
}

/// −Li_order(−eᶻ) for order 2 or 3, by the method of [`crate::paper::polylog`].
#[inline(always)]
fn polylog<V: Lanes>(order: usize, z: V) -> V {
    let x = math::exp(-z.abs());
    let coefficients = &V::Real::POLYLOG_RATIOS[order - 2][..V::Real::POLYLOG_RATIOS[0].len()];
    let mirrored = x * math::long_polynomial(x, coefficients);
    let constant = z.fill(V::Real::EVEN_ETA[1] + V::Real::EVEN_ETA[1]);
    let reflected = if order == 2 {
        (z * z).madd(z.constant(0.5), constant) - mirrored
    } else {
        (z * z)
            .madd(z.constant(1.0 / 6.0), constant)
            .madd(z, mirrored)
    };
    V::select(z.constant(0.0).below(z), reflected, mirrored)
}
