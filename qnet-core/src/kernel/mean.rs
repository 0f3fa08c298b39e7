//! Means of a model over a box or a normal law, choosing a route for each neuron.

use super::fourier::{self, Coefficients};
use super::peel::{self, Axis};
use super::{Layers, segment, vertex};
use crate::real::Float;
use crate::scratch::with_scratch;
use crate::simd::{Kernel, Lanes};

/// How points are spread about a centre.
#[derive(Clone, Copy)]
pub enum Spread<'a, T> {
    /// Evenly over a box, with a half-width ≥ 0 for each axis.
    Box(&'a [T]),
    /// Evenly over a parallelepiped, with rows of half-edges.
    Oriented(&'a [T]),
    /// Normally, with a standard deviation for each axis.
    Normal(&'a [T]),
}

impl<T: Float> Spread<'_, T> {
    /// How many uniform variables it adds to a neuron's argument.
    #[inline(always)]
    pub(super) fn axes(self, dims: usize) -> usize {
        match self {
            Self::Box(half) => half.iter().filter(|&&half| half != T::ZERO).count(),
            Self::Oriented(edges) => edges.len() / dims,
            Self::Normal(_) => 0,
        }
    }

    /// Writes the half-widths of those variables for the neurons from `first` on. Returns the
    /// standard deviation of the normal variable that it adds, if any.
    #[inline(always)]
    pub(super) fn project<V: Lanes<Real = T>>(
        self,
        token: V::Token,
        layers: &Layers<T>,
        first: usize,
        half_widths: &mut [V],
    ) -> Option<V> {
        let zero = V::splat(token, T::ZERO);
        match self {
            Self::Box(half) => {
                let spread = half
                    .iter()
                    .enumerate()
                    .filter(|&(_, &half)| half != T::ZERO);
                for (slot, (axis, &half)) in half_widths.iter_mut().zip(spread) {
                    *slot = layers.weights::<V>(token, axis, first).abs() * zero.fill(half);
                }
                None
            }
            Self::Oriented(edges) => {
                for (slot, edge) in half_widths
                    .iter_mut()
                    .zip(edges.chunks_exact(layers.dims()))
                {
                    *slot = layers.add_product(zero, edge, first).abs();
                }
                None
            }
            Self::Normal(deviations) => {
                let mut variance = zero;
                for (axis, &deviation) in deviations.iter().enumerate() {
                    let part = layers.weights::<V>(token, axis, first) * zero.fill(deviation);
                    variance = part.madd(part, variance);
                }
                Some(variance.root())
            }
        }
    }
}

pub struct Mean<'a, T> {
    pub layers: &'a Layers<'a, T>,
    pub centre: &'a [T],
    pub spread: Spread<'a, T>,
    pub means: &'a mut [T],
}

impl<T: Float> Kernel<T> for Mean<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Real = T>>(self, token: V::Token) {
        let Self {
            layers,
            centre,
            spread,
            means,
        } = self;
        let axes = spread.axes(layers.dims());
        with_scratch(
            axes * (1 + fourier::STATE),
            V::splat(token, T::ZERO),
            &mut |scratch| {
                let (half_widths, scratch) = scratch.split_at_mut(axes);
                V::vectorize(
                    token,
                    #[inline(always)]
                    || {
                        layers.weigh(
                            token,
                            means,
                            #[inline(always)]
                            |first| {
                                let deviation = spread.project(token, layers, first, half_widths);
                                neuron_means(
                                    layers.arguments(token, centre, first),
                                    half_widths,
                                    deviation,
                                    scratch,
                                )
                            },
                        );
                    },
                );
            },
        );
    }
}

/// The mean of sigmoid(c + Σ aⱼUⱼ + sN) in each lane, by the cheapest route that is accurate.
#[inline(always)]
pub fn neuron_means<V: Lanes>(
    centre: V,
    half_widths: &[V],
    deviation: Option<V>,
    scratch: &mut [V],
) -> V {
    let zero = centre.constant(0.0);
    let mut reach = zero;
    for &half_width in half_widths {
        reach = reach + half_width;
    }
    // An argument that has overflowed is unknown, so it makes the mean NaN.
    let poison = centre * zero;
    match deviation {
        None if half_widths.len() < 2 => return segment::mean(centre, reach) + poison,
        None => {}
        Some(deviation) => reach = deviation.madd(centre.fill(V::Real::NORMAL_TAIL), reach),
    }
    let support = reach + centre.fill(V::Real::TAIL);
    let mut means = V::select(zero.below(centre), centre.constant(1.0), zero);
    let mut open = !support.below(centre.abs());

    let condition = vertex::condition(centre, half_widths, reach);
    let sound = condition.below(centre.fill(V::Real::MAX_VERTEX_CONDITION));
    let periods = centre.abs() + support;
    let gentle = open & periods.below(centre.fill(V::Real::MAX_PERIOD));
    if V::any(gentle & !sound) && half_widths.len() <= V::Real::MAX_FOURIER_AXES {
        // Lanes that need little more come along, which often saves the vertex pass.
        let period = V::select(gentle & !sound, periods, zero).largest();
        let taken = gentle & periods.below(centre.fill(period * V::Real::of(1.25)));
        let period = V::select(taken, periods, zero).largest();
        let coefficients = Coefficients::new(
            centre.token(),
            period,
            taken,
            half_widths,
            deviation,
            scratch,
        );
        means = V::select(taken, fourier::mean(centre, period, coefficients), means);
        open = open & !taken;
    }
    if V::any(open & sound) {
        means = V::select(open & sound, vertex::mean(centre, half_widths), means);
        open = open & !sound;
    }
    if V::any(open) {
        let mut steep = centre;
        peel_lanes(
            V::bits(open),
            &mut steep,
            half_widths,
            &deviation.unwrap_or(zero),
        );
        means = V::select(open, steep, means);
    }
    means + poison
}

/// Replaces the centres in the chosen `lanes` by their means.
#[inline(never)]
fn peel_lanes<V: Lanes>(lanes: u64, centres: &mut V, half_widths: &[V], deviation: &V) {
    with_scratch(
        half_widths.len(),
        Axis::uniform(V::Real::ZERO),
        &mut |axes| {
            for (lane, centre) in centres.lanes_mut().iter_mut().enumerate() {
                if lanes >> lane & 1 == 1 {
                    for (axis, half_width) in axes.iter_mut().zip(half_widths) {
                        *axis = Axis::uniform(half_width.lanes()[lane]);
                    }
                    *centre = peel::mean(*centre, axes, deviation.lanes()[lane]);
                }
            }
        },
    );
}
