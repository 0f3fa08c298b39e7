//! One integral over the whole domain, beside the paper's formula over the `polylog` crate.

use std::hint::black_box;

use polylog::Li;
use qnet_core::Model;

use crate::jobs::whole_integral;
use crate::timing::Bench;
use crate::{model, ordinary_model};

pub fn run(bench: &mut Bench) {
    for dims in [1, 2, 3, 5, 8, 12] {
        let tolerance = 1e-8 * 2_f64.powi(dims as i32);
        compare(
            bench,
            &format!("integrate_d{dims}"),
            &ordinary_model(dims),
            tolerance,
        );
    }
    compare(
        bench,
        "integrate_d3_steep",
        &model(3, |random| random.uniform(20.0, 200.0)),
        1e-8,
    );
    compare(
        bench,
        "integrate_d5_steep",
        &model(5, |random| random.uniform(20.0, 120.0)),
        1e-8,
    );
    // The paper's formula is wrong here, so only its time counts.
    compare(
        bench,
        "integrate_d3_tiny",
        &model(3, |random| random.power(-8.0, 0.0)),
        f64::INFINITY,
    );
}

fn compare(bench: &mut Bench, name: &str, model: &Model, tolerance: f64) {
    let (w1, w2) = (model.w1(), model.w2());
    let ours = || whole_integral(model);
    bench.compare(name, 1, tolerance, ours, || {
        papers_formula(black_box(&w1), model.b1(), &w2, model.b2()[0])
    });
}

fn papers_formula(w1: &[f64], b1: &[f64], w2: &[f64], b2: f64) -> f64 {
    let dims = w1.len() / b1.len();
    let volume = 2_f64.powi(dims as i32);
    let mut integral = volume * b2;
    for ((weights, bias), output_weight) in w1.chunks_exact(dims).zip(b1).zip(w2) {
        let mut sum = 0.0;
        for row in 0..1_u32 << dims {
            let mut z = -bias;
            for (axis, weight) in weights.iter().enumerate() {
                z += if row >> axis & 1 == 0 {
                    *weight
                } else {
                    -weight
                };
            }
            let term = (-z.exp()).li(dims as i32);
            sum += if row.count_ones().is_multiple_of(2) {
                term
            } else {
                -term
            };
        }
        integral += output_weight * (volume + sum / weights.iter().product::<f64>());
    }
    integral
}
