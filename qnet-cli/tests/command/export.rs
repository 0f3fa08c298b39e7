use qnet_core::{Model, ModelFile, ModelRef, Network, Real};

use crate::support::{Folder, ROOT, warns};

// What the command writes for export/model.json, compiled into this test.
#[path = "export/f32.rs"]
mod narrow;
mod wide {
    include!("export/f64.rs");
}

const MODEL: &str = include_str!("export/model.json");

fn folder_and_file() -> (Folder, ModelFile) {
    let folder = Folder::new();
    folder.write("model.json", MODEL);
    (folder, ModelFile::from_json(MODEL).unwrap())
}

fn bits<T: Real + Into<f64>>(model: &Network<Vec<T>>) -> Vec<u64> {
    let numbers = [
        model.lower(),
        model.upper(),
        &model.w1(),
        model.b1(),
        &model.w2(),
        model.b2(),
    ]
    .concat();
    numbers
        .into_iter()
        .map(|number| number.into().to_bits())
        .collect()
}

#[test]
fn a_rust_module_compiles_and_holds_the_model() {
    let (folder, file) = folder_and_file();
    assert_eq!(
        folder.text("qnet export model.json --language rust"),
        include_str!("export/f64.rs")
    );
    assert_eq!(
        folder.text("qnet export model.json --f32 -o out.rs >&2; cat out.rs"),
        include_str!("export/f32.rs")
    );

    assert_eq!(bits(&Model::new(wide::WEIGHTS).unwrap()), bits(&file.model));
    assert_eq!(wide::AXIS_NAMES[..], file.axis_names.unwrap());
    assert_eq!(narrow::OUTPUT_NAMES, ["%s {0}"]);

    let mut value = [0.0; narrow::OUTPUTS];
    ModelRef::new(narrow::WEIGHTS)
        .unwrap()
        .eval(&[0.5, 3.0], &mut value)
        .unwrap();
    let sigmoid = |z: f32| 1.0 / (1.0 + (-z).exp());
    let expected = 3.0 * sigmoid(std::f32::consts::FRAC_PI_2 + 0.2) - 0.7 * sigmoid(0.5) + 0.501;
    assert!((value[0] - expected).abs() < 1e-6);
}

#[test]
fn a_c_header_compiles_and_holds_the_model() {
    let (folder, file) = folder_and_file();
    folder.write("print.c", include_str!("export/print.c"));
    folder.write(
        "constant.json",
        r#"{"format": "qnet", "version": 1, "lower": [0], "upper": [1],
            "w1": [], "b1": [], "w2": [[]], "b2": [7]}"#,
    );
    let names = [file.axis_names.unwrap(), file.output_names.unwrap()].concat();
    for (options, language, expected) in [
        ("", "-std=c99", bits(&file.model)),
        ("--f32", "-std=c99", bits(&file.model.to_f32().unwrap())),
        (
            "--f32",
            "-xc++ -std=c++11",
            bits(&file.model.to_f32().unwrap()),
        ),
    ] {
        let printed = folder.text(&format!(
            "qnet export model.json --name cloud {options} -o exported.h >&2
             qnet export constant.json >constant.h
             cc {language} -Wall -Wextra -pedantic -Werror -I'{ROOT}/qnet-ffi/include' print.c
             ./a.out"
        ));
        let fields: Vec<_> = printed.split_terminator('|').collect();
        assert_eq!(fields[..3], names);
        let numbers = fields[3..]
            .iter()
            .map(|text| text.parse::<f64>().unwrap().to_bits());
        assert_eq!(numbers.collect::<Vec<_>>(), expected);
    }
}

#[test]
fn single_precision_warns_or_refuses_where_it_loses_the_model() {
    let (folder, _) = folder_and_file();
    let result = folder.json("qnet export model.json --f32");
    assert!(!warns(&result, "rounding", "f32") && result["bytes"] == 4 * 17);
    assert!(
        result["source"]
            .as_str()
            .unwrap()
            .contains("qnet_weights_f32 model_weights")
    );

    folder.write("offset.json", MODEL.replace("[0.5]", "[1e7]"));
    assert!(warns(
        &folder.json("qnet export offset.json --f32 -o out.h"),
        "rounding",
        "in f32, output 0"
    ));
    folder.write("huge.json", MODEL.replace("2e16", "2e60"));
    folder.refuses("qnet export huge.json --f32", "overflows");
}

#[test]
fn names_that_would_not_compile_and_overwriting_the_model_are_refused() {
    let (folder, _) = folder_and_file();
    folder.refuses("qnet export model.json --name 'a;b'", "letter");
    folder.refuses("qnet export model.json --name QNET_MAX", "qnet's own");
    folder.refuses("qnet export model.json -o model.json", "also an input");
}
