// The weights of a qnet model, written by `qnet export`.

/// Part of the model's shape.
#[allow(dead_code)]
#[rustfmt::skip]
pub const DIMS: usize = 2;

/// Part of the model's shape.
#[allow(dead_code)]
#[rustfmt::skip]
pub const NEURONS: usize = 3;

/// Part of the model's shape.
#[allow(dead_code)]
#[rustfmt::skip]
pub const OUTPUTS: usize = 1;

/// Names from the model file.
#[allow(dead_code)]
#[rustfmt::skip]
pub const AXIS_NAMES: [&str; 2] = [
    "\"}; */ #error\n\\", "temp\u{e9}rature ??/ \u{202e}1",
];

/// Names from the model file.
#[allow(dead_code)]
#[rustfmt::skip]
pub const OUTPUT_NAMES: [&str; 1] = [
    "%s {0}",
];

/// For `qnet_core::ModelRef::new`.
#[allow(dead_code, clippy::approx_constant, clippy::unreadable_literal)]
#[rustfmt::skip]
pub const WEIGHTS: qnet_core::Weights<'static, f32> = qnet_core::Weights {
    lower: &[
        -1.0, 0.0,
    ],
    upper: &[
        1.0, 4.0,
    ],
    w1: &[
        3.1415927, -0.1, 1e-30, 1.0, 2e16, 0.0,
    ],
    b1: &[
        0.25, 0.0, -0.3,
    ],
    w2: &[
        3.0, -0.7, 0.001,
    ],
    b2: &[
        0.5,
    ],
};
