//! Nothing is lost, and output that cannot be written ends the command cleanly.

use crate::support::{Folder, scattered};

const LONG_OUTPUT: &str = "qnet slice model.json --fix z=2 --grid 300";

fn with_samples() -> Folder {
    let folder = Folder::with_model();
    folder.write_rows(
        "s.csv",
        "x,y,f",
        scattered(40).map(|[x, y]| vec![x, y, x * y]),
    );
    folder
}

#[test]
fn a_failed_save_leaves_the_old_file_and_no_litter() {
    let folder = with_samples();
    folder.write("old.json", "precious");
    let before = folder.text("ls -A");
    folder.refuses("echo 1,2 | qnet fit - -o old.json", "too few");
    // A limit on file size fails a write as a full disk does.
    folder.refuses(
        "trap '' XFSZ; ulimit -f 0; qnet fit s.csv -o old.json",
        "cannot write old.json",
    );
    folder.refuses(
        &format!("trap '' XFSZ; ulimit -f 8; {LONG_OUTPUT} -o old.json"),
        "cannot write old.json",
    );
    assert_eq!(folder.text("ls -A"), before);
    assert_eq!(folder.text("cat old.json"), "precious");
}

#[test]
fn being_killed_in_mid_write_leaves_the_old_file() {
    let folder = Folder::with_model();
    folder.write("old.csv", "precious");
    assert!(
        !folder
            .run(&format!("ulimit -c 0 -f 8; {LONG_OUTPUT} -o old.csv"))
            .status
            .success()
    );
    assert_eq!(folder.text("cat old.csv"), "precious");
}

#[test]
fn saving_keeps_links_and_permissions() {
    let folder = with_samples();
    folder.text("touch real.json; chmod 640 real.json; ln -s real.json link.json; qnet fit s.csv -o link.json");
    folder.text("test -L link.json; qnet integrate real.json");
    assert!(folder.text("ls -l real.json").starts_with("-rw-r-----"));
}

#[test]
fn an_unusable_output_is_refused_before_the_work() {
    let folder = with_samples();
    folder.refuses("qnet fit s.csv -o ./s.csv", "also an input");
    folder.refuses(
        "qnet fit absent.csv -o absent/m.json",
        "cannot write absent/m.json",
    );
    folder.refuses("qnet fit absent.csv -o .", "cannot write .");
    folder.refuses("qnet fit absent.csv -o m.json", "cannot read absent.csv");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with_model();
    for format in ["", "--json"] {
        let output = folder.run(&format!("{LONG_OUTPUT} {format} | head -c 1"));
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::with_model();
    for command in [
        LONG_OUTPUT,
        "qnet integrate model.json",
        "qnet integrate model.json --json",
    ] {
        folder.refuses(&format!("{command} > /dev/full"), "No space left");
    }
    assert!(
        folder
            .text("qnet integrate model.json --upper 9,9,9 2> /dev/full")
            .starts_with("Integral")
    );
}

#[test]
fn a_faulty_file_is_named_with_its_fault() {
    let folder = Folder::with_model();
    folder.refuses(
        "head -c 90 model.json > cut; qnet integrate cut",
        "cut: the model file is truncated",
    );
    folder.refuses(
        ": > empty.json; qnet integrate empty.json",
        "the model file is empty",
    );
    folder.refuses(
        "sed 's/\"version\":1/\"version\":2/' model.json | qnet integrate -",
        "newer",
    );
    folder.refuses(
        "printf 'PK\\3\\4' > book.xlsx; qnet integrate book.xlsx",
        "save the sheet as CSV",
    );
    folder.refuses("qnet fit model.json -o m.json", "where a table is needed");
}
