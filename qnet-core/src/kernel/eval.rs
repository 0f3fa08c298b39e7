//! Values and gradients at points.

use super::layers::{CHUNK, Layers};
use crate::limits::MAX_DIMS;
use crate::real::Float;
use crate::simd::{Kernel, Lanes, math};

pub struct Eval<'a, T> {
    pub layers: &'a Layers<'a, T>,
    pub points: &'a [T],
    pub values: &'a mut [T],
}

impl<T: Float> Eval<'_, T> {
    #[inline(always)]
    fn with_dims<V: Lanes<Real = T>>(self, token: V::Token, inner: &mut [T]) {
        let layers = *self.layers;
        let values = self.values.chunks_exact_mut(layers.outputs());
        for (point, values) in self.points.chunks_exact(inner.len()).zip(values) {
            layers.to_inner(point, inner);
            layers.weigh(
                token,
                values,
                #[inline(always)]
                |first| math::sigmoid(layers.arguments::<V>(token, inner, first)),
            );
        }
    }
}

impl<T: Float> Kernel<T> for Eval<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Real = T>>(self, token: V::Token) {
        // With a known length, the point stays in registers.
        match self.layers.dims() {
            2 if V::LEN > 1 => self.with_dims::<V>(token, &mut [T::ZERO; 2]),
            3 if V::LEN > 1 => self.with_dims::<V>(token, &mut [T::ZERO; 3]),
            dims => self.with_dims::<V>(token, &mut [T::ZERO; MAX_DIMS][..dims]),
        }
    }
}

pub struct Gradient<'a, T> {
    pub layers: &'a Layers<'a, T>,
    pub points: &'a [T],
    pub values: &'a mut [T],
    pub gradients: &'a mut [T],
}

impl<T: Float> Kernel<T> for Gradient<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Real = T>>(self, token: V::Token) {
        let layers = *self.layers;
        let (dims, outputs) = (layers.dims(), layers.outputs());
        let zero = V::splat(token, T::ZERO);
        let inner = &mut [T::ZERO; MAX_DIMS][..dims];
        let mut held = [(zero, zero); CHUNK];
        let mut weighted_slopes = [zero; CHUNK];
        let rows = self
            .values
            .chunks_exact_mut(outputs)
            .zip(self.gradients.chunks_exact_mut(outputs * dims));
        for (point, (values, gradients)) in self.points.chunks_exact(dims).zip(rows) {
            layers.to_inner(point, inner);
            values.copy_from_slice(layers.b2);
            gradients.fill(T::ZERO);
            for start in (0..layers.neurons).step_by(CHUNK * V::LEN) {
                let held = &mut held[..(layers.neurons - start).div_ceil(V::LEN).min(CHUNK)];
                for (i, slot) in held.iter_mut().enumerate() {
                    *slot =
                        math::sigmoid_and_slope(layers.arguments(token, inner, start + i * V::LEN));
                }
                for (output, gradient) in gradients.chunks_exact_mut(dims).enumerate() {
                    let mut value = zero;
                    for (i, &(activation, slope)) in held.iter().enumerate() {
                        let weight: V = layers.output_weights(token, output, start + i * V::LEN);
                        value = weight.madd(activation, value);
                        weighted_slopes[i] = weight * slope;
                    }
                    values[output] += value.sum();
                    for (axis, derivative) in gradient.iter_mut().enumerate() {
                        let mut sum = zero;
                        for (i, slope) in weighted_slopes[..held.len()].iter().enumerate() {
                            sum = slope.madd(layers.weights(token, axis, start + i * V::LEN), sum);
                        }
                        *derivative += sum.sum();
                    }
                }
            }
            for gradient in gradients.chunks_exact_mut(dims) {
                for (axis, derivative) in gradient.iter_mut().enumerate() {
                    *derivative = *derivative / layers.width(axis) * T::of(2.0);
                }
            }
        }
    }
}
