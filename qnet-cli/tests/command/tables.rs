//! The options of the table reader reach it, and its messages name them.

use serde_json::json;

use crate::support::{Folder, assert_close, scattered, warns};

#[test]
fn each_refusal_names_the_option_that_settles_it() {
    let folder = Folder::new();
    folder.write(
        "m.json",
        r#"{"format": "qnet", "version": 1, "axis_names": ["ж"], "lower": [0], "upper": [99], "w1": [], "b1": [], "w2": [[]], "b2": [1]}"#,
    );
    let cases: [(&[u8], &str, &str, &str); 7] = [
        (
            b"1,234\tnote\n",
            "line 1, column 0",
            "--decimal comma",
            "1.234",
        ),
        (b"01/02/1970\n", "ambiguous", "--date-order dmy", "31"),
        (
            b"n\n2\nNaN\n",
            "line 3, column \"n\"",
            "--drop-missing",
            "2",
        ),
        (b"a,b\n1,2\n", "2 columns", "--inputs B", "2"),
        (
            b"1,5 200,5\n",
            "commas or spaces",
            "--delimiter spaces --inputs 1",
            "200.5",
        ),
        (b"Run,7,a\n3,x\n4,y\n", "header", "--skip-lines 1", "3"),
        (
            b"a,\xE6\n1,2\n",
            "Windows-1252",
            "--encoding windows-1251",
            "2",
        ),
    ];
    for (table, cause, options, first) in cases {
        folder.write("p.csv", table);
        folder.refuses("qnet eval m.json p.csv", cause);
        folder.refuses("qnet eval m.json p.csv", options.split(' ').next().unwrap());
        let csv = folder.text(&format!("qnet eval m.json p.csv {options}"));
        assert!(csv.starts_with(&format!("ж,value\n{first},1\n")), "{csv}");
    }
}

#[test]
fn outputs_and_weights_are_chosen_and_reported() {
    let folder = Folder::new();
    let row = |(index, [x, y]): (u32, [f64; 2])| {
        let weight = f64::from(index % 10);
        vec![
            index.into(),
            weight,
            x,
            if weight == 0.0 { 99.0 * y } else { 2.0 * x },
            3.0 * x * x,
        ]
    };
    folder.write_rows("s.csv", ",w,x,a,b", (0..).zip(scattered(60)).map(row));
    let integrate = |options: &str| {
        folder.json(&format!(
            "qnet integrate - < s.csv --lower 0.5 --upper 0.9 --weights W {options}"
        ))
    };
    let result = integrate("--outputs 2");
    assert_close(&result["value"], &[0.56, 0.604], 1e-3);
    assert!(warns(&result, "table", "row index"));
    assert_eq!(
        result["fit"]["table"]["inputs"],
        json!([{"column": 2, "name": "x", "unit": null}])
    );
    assert_close(
        &integrate("--output-columns B,a")["value"],
        &[0.604, 0.56],
        1e-3,
    );
}

#[test]
fn dates_are_days_in_tables_and_in_limits() {
    let folder = Folder::new();
    folder.write(
        "s.csv",
        (1..=31)
            .map(|day| format!("2024-01-{day:02},{day}\n"))
            .collect::<String>(),
    );
    let result = folder.json("qnet integrate s.csv --lower 2024-01-10 --upper 2024-01-20");
    assert_close(&result["value"], &[150.0], 1e-2);
    assert_eq!(
        result["fit"]["table"]["inputs"][0]["unit"],
        "days since 1970-01-01 UTC"
    );
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write_rows(
        "s.csv",
        "\"=SUM(1,2)\",@y\x1B[2J,-f",
        scattered(30).map(|[x, y]| vec![x, y, x + y]),
    );
    assert!(
        !folder
            .text("qnet fit s.csv -o m.json 2>&1")
            .contains('\x1B')
    );
    let csv = folder.text("qnet eval m.json s.csv | tee out.csv");
    assert_eq!(csv.lines().next(), Some("\"'=SUM(1,2)\",'@y [2J,'-f"));
    assert_eq!(folder.text("qnet eval m.json out.csv"), csv);
}
