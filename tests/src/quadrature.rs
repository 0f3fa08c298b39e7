//! Gauss–Legendre quadrature over boxes.

/// The nodes and weights of the `count`-point rule on [−1, 1], by Newton's method.
fn rule(count: usize) -> Vec<(f64, f64)> {
    let node = |i: usize| {
        let mut x = (std::f64::consts::PI * (i as f64 + 0.75) / (count as f64 + 0.5)).cos();
        let mut slope = 1.0;
        for _ in 0..8 {
            let (mut value, mut previous) = (1.0, 0.0);
            for degree in (0..count).map(|degree| degree as f64) {
                (value, previous) = (
                    ((2.0 * degree + 1.0) * x * value - degree * previous) / (degree + 1.0),
                    value,
                );
            }
            slope = count as f64 * (x * value - previous) / (x * x - 1.0);
            x -= value / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * slope * slope))
    };
    (0..count).map(node).collect()
}

/// The integral of `function` from `lower` to `upper`, with `count` nodes on each axis.
pub fn integrate(
    function: impl Fn(&[f64]) -> Vec<f64>,
    lower: &[f64],
    upper: &[f64],
    count: usize,
) -> Vec<f64> {
    let rule = rule(count);
    let (mut sums, mut point) = (Vec::new(), lower.to_vec());
    for mut index in 0..count.pow(lower.len() as u32) {
        let mut weight = 1.0;
        for (axis, x) in point.iter_mut().enumerate() {
            let half = (upper[axis] - lower[axis]) / 2.0;
            *x = lower[axis] + half * (1.0 + rule[index % count].0);
            weight *= half * rule[index % count].1;
            index /= count;
        }
        let values = function(&point);
        sums.resize(values.len(), 0.0);
        sums.iter_mut()
            .zip(values)
            .for_each(|(sum, value)| *sum += weight * value);
    }
    sums
}
