//! Questions about a saved model, against its formula and quadrature.

use serde_json::json;

use crate::support::{Folder, assert_close, flat, function, quadrature, warns};

#[test]
fn integrals_of_a_model() {
    let folder = Folder::with_model();
    let expected = [0, 1].map(|output| {
        quadrature(-0.5, 1.0, |x| {
            quadrature(3.0, 1.0, |y| {
                quadrature(2.0, 2.5, |z| function([x, y, z])[output])
            })
        })
    });
    let result = folder.json("qnet integrate - < model.json --lower -0.5,3,2 --upper 1,1,2.5");
    assert_close(&result["value"], &expected, 1e-8);
    assert_eq!(
        (&result["error"], &result["warnings"]),
        (&json!(null), &json!([]))
    );
    assert!(warns(
        &folder.json("qnet integrate model.json --upper 1,5,3"),
        "outside_domain",
        "(y from 0 to 4), where it extrapolates"
    ));
    assert!(warns(
        &folder.json("qnet integrate model.json --neurons 3"),
        "ignored_options",
        "ignored"
    ));
    folder.refuses("qnet integrate model.json --lower 0,0", "3, not 2");
}

#[test]
fn values_and_gradients() {
    let folder = Folder::with_model();
    let points = [[0.5, 1.0, 2.25], [-1.0, 4.0, 3.0]];
    folder.write("p.csv", "Z,label,x,y\n2.25,a,0.5,1\n3,b,-1,4\n");
    let result = folder.json("qnet eval model.json p.csv --gradient");
    assert_close(&result["values"][1], &function(points[1]), 1e-14);
    for (row, output, axis) in (0..12).map(|n| (n / 6, n / 3 % 2, n % 3)) {
        let nudged = |step: f64| {
            let mut point = points[row];
            point[axis] += step;
            function(point)[output]
        };
        assert_close(
            &result["gradients"][row][output][axis],
            &[(nudged(1e-6) - nudged(-1e-6)) / 2e-6],
            1e-8,
        );
    }
    assert_eq!(result["warnings"], json!([]));

    let csv = folder.text("qnet eval model.json p.csv --gradient");
    assert!(csv.starts_with("x,y,z,f,g,d(f)/d(x),d(f)/d(y),d(f)/d(z),d(g)/d(x),"));
    let first_row = format!("[{}]", csv.lines().nth(1).unwrap());
    let expected = json!([points[0], result["values"][0], result["gradients"][0]]);
    assert_close(&first_row.parse().unwrap(), &flat(&expected), 0.0);

    assert!(warns(
        &folder.json("echo 0 0 9 | qnet eval model.json -"),
        "outside_domain",
        "extrapolates"
    ));
    folder.refuses("echo 0 0 | qnet eval model.json -", "needs 3 coordinates");
    folder.refuses("qnet eval - - < model.json", "only one file can be -");
}

#[test]
fn marginals_keep_axes_in_the_order_given() {
    let folder = Folder::with_model();
    let over_y =
        |from, to| [0, 1].map(|output| quadrature(from, to, |y| function([-0.5, y, 2.75])[output]));
    for (keep, points) in [
        ("2,0", "2.75,-0.5"),
        ("Z,x", "2.75,-0.5"),
        ("2,0", "x,z\n-0.5,2.75"),
    ] {
        let result = folder.json(&format!(
            "echo '{points}' | qnet marginal model.json --keep {keep} --at -"
        ));
        assert_close(&result["values"][0], &over_y(0.0, 4.0), 1e-8);
    }
    let script = "echo 2.75 | qnet marginal model.json --keep z --fix x=-0.5 --lower -1,1,2 --at -";
    assert_close(&folder.json(script)["values"], &over_y(1.0, 4.0), 1e-8);
    folder.refuses(
        "qnet marginal model.json --keep 3 --grid 2",
        "no axis \"3\"",
    );
    folder.refuses("qnet marginal model.json --keep 0,X --grid 2", "repeated");
    folder.refuses(
        "qnet marginal model.json --keep x --fix x=1 --grid 2",
        "repeated",
    );
}

#[test]
fn a_slice_on_a_grid() {
    let folder = Folder::with_model();
    let script = "qnet slice model.json --fix y=1 --grid 2,4 --component g";
    let cells =
        [-0.5, 0.5].map(|x| [2.125, 2.375, 2.625, 2.875].map(|z| [x, z, function([x, 1.0, z])[1]]));
    let csv = folder.text(script);
    let numbers = csv
        .strip_prefix("x,z,g\n")
        .unwrap()
        .trim()
        .replace('\n', ",");
    assert_close(
        &format!("[{numbers}]").parse().unwrap(),
        cells.as_flattened().as_flattened(),
        1e-14,
    );
    assert_close(&folder.json(script)["values"][1], &[cells[0][1][2]], 1e-14);
}

#[test]
fn pictures_run_right_and_up() {
    let folder = Folder::with_model();
    let pixels = |script: &str| {
        folder.text(&format!("{script} -o picture.png"));
        let file = std::io::Cursor::new(std::fs::read(folder.0.join("picture.png")).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut pixels).unwrap().width as usize;
        pixels.chunks(width).map(<[u8]>::to_vec).collect::<Vec<_>>()
    };
    // g falls with x and rises with z.
    let map = pixels("qnet slice model.json --fix y=1 --grid 3,2 --component g");
    assert_eq!((map.len(), map[0][0], map[1][2]), (2, 255, 0));
    let plot = pixels("qnet slice model.json --fix x=0,z=2.5 --grid 2 --component f");
    let filled = |x: usize| plot.iter().map(|row| f64::from(row[x])).sum::<f64>();
    let ratio = function([0.0, 3.0, 2.5])[0] / function([0.0, 1.0, 2.5])[0];
    assert_close(&json!(filled(1) / filled(0)), &[ratio], 1e-3);
    assert_eq!((plot[0][1], plot[255][1]), (0, 255));
    folder.refuses(
        "qnet slice model.json --fix y=1 --grid 2 -o picture.png",
        "--component",
    );
}

#[test]
fn rays_go_by_arc_length_within_the_domain() {
    let folder = Folder::with_model();
    let along = |t: f64| function([-1.0 + 1.5 * t, 2.0 * t, 2.5]);
    let expected = [0, 1].map(|output| 2.5 * quadrature(0.0, 1.0, |t| along(t)[output]));
    for (from, is_clipped) in [("-1,0,2.5", false), ("-4,-4,2.5", true)] {
        let result = folder.json(&format!("qnet ray model.json --from {from} --to 0.5,2,2.5"));
        assert_close(&result["value"], &expected, 1e-8);
        assert_eq!(warns(&result, "clipped_ray", "clipped"), is_clipped);
    }
}
