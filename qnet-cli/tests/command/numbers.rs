//! Integrals of samples that have tripped other integrators.

use serde_json::json;

use crate::support::{Folder, ROOT, assert_close, flat, scattered, warns};

/// Its integral over the unit square is `UNIT_INTEGRAL`.
fn smooth([x, y]: [f64; 2]) -> f64 {
    x.exp() * (1.0 + y * y)
}

const UNIT_INTEGRAL: f64 = (std::f64::consts::E - 1.0) * 4.0 / 3.0;

fn with_samples(points: impl Iterator<Item = [f64; 2]>) -> Folder {
    let folder = Folder::new();
    folder.write_rows(
        "s.csv",
        "x,y,f",
        points.map(|p| vec![p[0], p[1], smooth(p)]),
    );
    folder
}

#[test]
fn the_example_has_its_known_integral() {
    let script =
        format!("qnet integrate '{ROOT}/examples/data/mound.csv' --lower 0,-1 --upper 4,1");
    let result = Folder::new().json(&script);
    assert_close(&result["value"], &[24.0 / std::f64::consts::PI], 1e-3);
    assert_close(&result["error"], &[0.0], 1e-2);
    assert_eq!(result["warnings"], json!([]));
}

#[test]
fn clustered_samples() {
    let folder = with_samples(scattered(200).map(|[x, y]| [x * x * x, y * y]));
    let result = folder.json("qnet integrate s.csv --lower 0,0 --upper 1,1");
    assert_close(&result["value"], &[UNIT_INTEGRAL], 1e-3);
}

#[test]
fn the_box_may_be_smaller_reversed_or_flat() {
    let folder = with_samples(scattered(100));
    let part = (0.5f64.exp() - 0.25f64.exp()) * 4.0 / 3.0;
    for (lower, upper, expected) in [
        ("0.25,0", "0.5,1", part),
        ("0.5,0", "0.25,1", -part),
        ("1,1", "0,0", UNIT_INTEGRAL),
    ] {
        let result = folder.json(&format!(
            "qnet integrate s.csv --lower {lower} --upper {upper}"
        ));
        assert_close(&result["value"], &[expected], 1e-3);
        assert!(flat(&result["error"])[0] > 0.0);
    }
    let result = folder.json("qnet integrate s.csv --lower 0.5,0 --upper 0.5,1");
    assert_close(&json!([result["value"], result["error"]]), &[0.0, 0.0], 0.0);
}

#[test]
fn the_constant_one_from_zero_to_minus_one() {
    let folder = Folder::new();
    folder.write_rows(
        "s.csv",
        "",
        (0..=20).map(|i| vec![f64::from(-i) / 20.0, 1.0]),
    );
    assert_close(
        &folder.json("qnet integrate s.csv --lower 0 --upper -1 -o m.json")["value"],
        &[-1.0],
        1e-14,
    );
    assert_close(
        &folder.json("qnet integrate m.json --lower 0 --upper -1")["value"],
        &[-1.0],
        1e-14,
    );
    assert_close(&folder.json("qnet integrate s.csv")["value"], &[1.0], 1e-14);
}

#[test]
fn a_limit_must_be_finite() {
    let folder = Folder::with_model();
    for limit in ["inf", "-inf", "NaN", "1e999", "-Infinity"] {
        folder.refuses(
            &format!("qnet integrate model.json --lower {limit},0,2"),
            "must be finite",
        );
    }
    folder.refuses(
        "qnet integrate model.json --lower -1e200,-1e200,2",
        "overflows",
    );
}

#[test]
fn any_magnitude_or_offset_gives_the_same_relative_accuracy() {
    let folder = Folder::new();
    for (start, width, floor, height) in [
        (0.0, 1e-100, 0.0, 1e-180),
        (0.0, 1e100, 0.0, 1e180),
        (1.7e9, 60.0, 1e8, 1.0),
    ] {
        let row = |p: [f64; 2]| vec![start + width * p[0], p[1], floor + height * smooth(p)];
        folder.write_rows("s.csv", "x,y,f", scattered(100).map(row));
        let result = folder.json(&format!(
            "qnet integrate s.csv --lower {start:e},0 --upper {:e},1",
            start + width
        ));
        let mean = flat(&result["value"])[0] / width;
        assert_close(&json!((mean - floor) / height), &[UNIT_INTEGRAL], 1e-3);
        assert_close(
            &json!(flat(&result["error"])[0] / width / height),
            &[5e-3],
            4.9999e-3,
        );
    }
}

#[test]
fn duplicate_points_count_once() {
    let folder = with_samples(scattered(100).chain(scattered(60)).chain(scattered(60)));
    let result = folder.json("qnet integrate s.csv --lower 0,0 --upper 1,1");
    assert_close(&result["value"], &[UNIT_INTEGRAL], 1e-3);
    assert_eq!(result["fit"]["samples"], 100);
}

#[test]
fn a_box_outside_the_samples_warns_also_once_saved() {
    let folder = with_samples(scattered(100));
    let result = folder.json("qnet integrate s.csv --lower 0,0 --upper 2,1 -o m.json");
    assert!(warns(&result, "outside_samples", "outside the samples"));
    let saved = folder.json("qnet integrate m.json --lower 0,0 --upper 2,1");
    assert!(warns(&saved, "when_fitted", "outside the samples"));
    assert_eq!(
        (&saved["value"], &saved["error"]),
        (&result["value"], &json!(null))
    );
}

#[test]
fn samples_that_cannot_be_fitted_say_why() {
    let folder = with_samples(scattered(2));
    folder.refuses("qnet fit s.csv -o m.json", "too few");
    folder.write_rows(
        "s.csv",
        "x,depth,f",
        scattered(30).map(|[x, y]| vec![x, 7.0, y]),
    );
    folder.refuses("qnet fit s.csv -o m.json", "column \"depth\" is constant");
    folder.refuses(
        "qnet integrate s.csv --lower 0,0 --upper 1,9",
        "column \"depth\" is constant",
    );
}

#[test]
fn a_seed_repeats_a_fit_on_any_number_of_threads() {
    let folder = with_samples(scattered(100));
    let fit = |options: &str| folder.text(&format!("qnet fit s.csv --neurons 5 -o - {options}"));
    assert_eq!(fit("--seed 1 --threads 1"), fit("--seed 1 --threads 2"));
    assert_ne!(fit("--seed 1"), fit("--seed 2"));
}
