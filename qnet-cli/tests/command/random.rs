//! `qnet sample` and `qnet noise`.

use serde_json::json;

use crate::support::{Folder, assert_close, flat, function, quadrature, warns};

#[test]
fn points_follow_the_density() {
    let folder = Folder::with_model();
    let mass_below = |y| {
        quadrature(0.0, y, |y| {
            quadrature(-1.0, 1.0, |x| {
                quadrature(2.0, 3.0, |z| function([x, y, z])[0])
            })
        })
    };
    let result = folder.json("qnet sample model.json -n 10000 --component f");
    let points = result["points"].as_array().unwrap();
    let below = points.iter().filter(|point| flat(point)[1] < 2.0).count();
    // Four standard errors.
    assert_close(
        &json!(below as f64 / 10_000.0),
        &[mass_below(2.0) / mass_below(4.0)],
        0.02,
    );
    assert_eq!((points.len(), &result["warnings"]), (10_000, &json!([])));

    let draw = |seed| {
        folder.text(&format!(
            "qnet sample model.json -n 3 --component 0 --seed {seed}"
        ))
    };
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
    assert_eq!(
        folder.json("qnet sample model.json -n 0 --component f")["points"],
        json!([])
    );
    folder.refuses("qnet sample model.json -n 3", "--component");
    folder.refuses(
        "qnet sample model.json -n 3 --component g",
        "no positive mass",
    );
}

#[test]
fn noise_has_the_shape_and_moments_asked_for() {
    let folder = Folder::new();
    let noise = "qnet noise --dims 2 --neurons 100 --lower -1,0 --upper 1,2 --mean -1 --variance 4";
    folder.text(&format!("{noise} -o n.json"));
    let values = flat(&folder.json("qnet slice n.json --grid 100")["values"]);
    let moment = |power| {
        values
            .iter()
            .map(|value| (value + 1.0).powi(power))
            .sum::<f64>()
            / 1e4
    };
    assert_close(&json!([moment(1), moment(2)]), &[0.0, 4.0], 0.1);
    assert_eq!(
        flat(&folder.json(&format!("{noise} -o -"))["b1"]).len(),
        100
    );
    assert_eq!(
        folder.text(&format!("{noise} --seed 0 -o -")),
        folder.text("cat n.json")
    );
    assert_ne!(
        folder.text(&format!("{noise} --seed 1 -o -")),
        folder.text("cat n.json")
    );
    assert!(warns(
        &folder.json("qnet sample n.json -n 1"),
        "negative_share",
        "negative"
    ));

    folder.text(&format!(
        "{noise} --direction -1,0 --spread 0 -o stripes.json"
    ));
    let slopes =
        flat(&folder.json("echo 0.3,0.7 | qnet eval stripes.json - --gradient")["gradients"]);
    assert!(slopes[0] != 0.0 && slopes[1] == 0.0);
}
