//! Past a limit the refusal is clear, and comes before the memory is asked for.

use std::fs::File;

use crate::support::{Folder, scattered};

/// Caps the address space at 200 MB.
const CAP: &str = "ulimit -v 200000;";

#[test]
fn options_past_a_limit() {
    let folder = Folder::with_model();
    folder.write_rows("s.csv", "x,y", scattered(40).map(Vec::from));
    for command in [
        "qnet fit s.csv -o m.json --neurons 2000000",
        "qnet fit s.csv -o m.json --neurons 18446744073709551615",
        "qnet noise --dims 4000000000 -o m.json",
        "qnet noise --dims 2 --neurons 4000000000 -o m.json",
        "qnet sample model.json --component f -n 4000000000",
        "qnet slice model.json --fix z=2 --grid 100000",
        "qnet slice model.json --fix z=2 --grid 4294967296",
    ] {
        folder.refuses(&format!("{CAP} {command}"), "the limit is");
    }
    folder.refuses(
        &format!("{CAP} qnet slice model.json --fix z=2 --grid 5000"),
        "not enough memory",
    );
}

#[test]
fn files_past_a_limit() {
    let folder = Folder::new();
    let refuses = |cause| folder.refuses(&format!("{CAP} qnet integrate big"), cause);
    File::create(folder.0.join("big"))
        .unwrap()
        .set_len((1 << 30) + 1)
        .unwrap();
    refuses("too many bytes");
    folder.write("big", "1,2\n".repeat(10_000_001));
    refuses("limit of 10000000 rows");
    folder.write("big", "1,".repeat(20_000_000));
    refuses("limit of 4096 columns");
    folder.write_rows("big", "", scattered(100).map(|point| point.repeat(33)));
    refuses("too many dimensions");
    let biases = "0,".repeat(2_000_000);
    folder.write(
        "big",
        format!(
            r#"{{"format": "qnet", "version": 1, "lower": [0], "b1": [{biases}0], "b2": [0]}}"#
        ),
    );
    refuses("too many neurons");
    folder.refuses(
        &format!("{CAP} yes 1,2 | qnet integrate -"),
        "out of memory",
    );
}
