//! What differs on a terminal, which `script` of util-linux provides.

use std::process::Command;

use crate::support::{Lab, Outcome, YANG, finish};

fn on_terminal(lab: &Lab, line: &str) -> Outcome {
    let mut script = Command::new("script");
    script
        .args(["-qec", line, "/dev/null"])
        .current_dir(lab.path(""));
    finish(
        script
            .env("TERM", "xterm")
            .env("YANG", YANG)
            .env("SHELL", "/bin/sh")
            .env_remove("NO_COLOR"),
        b"",
    )
}

#[test]
fn faults_have_colour_unless_that_is_turned_off() {
    let lab = Lab::new();
    assert!(
        on_terminal(&lab, "$YANG validate data.json")
            .out
            .contains("\x1b[1;31merror")
    );
    let plain = on_terminal(
        &lab,
        "NO_COLOR=1 $YANG validate -m rack data.json 2>&1 | cat",
    )
    .out;
    assert!(
        plain.contains("error: ") && !plain.contains('\x1b'),
        "{plain}"
    );
}

#[test]
fn cbor_is_refused() {
    let outcome = on_terminal(&Lab::new(), "$YANG convert -p yang --to cbor data.json");
    assert_eq!(outcome.status, 2);
    assert!(outcome.out.contains("CBOR is not written to a terminal"));
}

#[test]
fn slow_loading_shows_a_bar_and_takes_it_away() {
    let line =
        "mkfifo slow.yang; (sleep 3; cat yang/rack.yang >slow.yang) & $YANG check ./slow.yang";
    let shown = on_terminal(&Lab::new(), line).output();
    assert!(
        shown.contains("loading modules [") && shown.ends_with("\r\x1b[K"),
        "{shown:?}"
    );
}
