//! Wrong calls, and files that cannot be used.

use std::fs;

use crate::support::*;

#[test]
fn a_wrong_call_has_the_status_2() {
    for (arguments, words) in [
        (&[][..], "--listen"),
        (
            &["--listen", "127.0.0.1:0", "--pcap", "x"],
            "cannot be used with",
        ),
        (&["--listen", "10003"], "invalid value"),
        (&["--pcap", "x", "--topic", "t"], "--kafka"),
        (
            &["--pcap", "x", "--kafka", "127.0.0.1:1", "--topic", "a b"],
            "a topic has",
        ),
        (
            &["--pcap", "x", "--allow", "192.0.2.0/33"],
            "expected an address",
        ),
        (
            &["--pcap", "x", "--join-timeout", "21"],
            "at most 20 seconds",
        ),
        (&["--pcap", "x", "--max-segments", "63"], "64"),
        (&["--pcap", "x", "--queue-memory", "1T"], "expected a size"),
    ] {
        collect(arguments).expect_status(2).expect_log(words);
    }
}

#[test]
fn what_cannot_be_used_is_named_and_has_the_status_1() {
    let (folder, traffic) = (tempfile::tempdir().unwrap(), Traffic::of([numbered(1)]));
    let path = folder.path().join("file");
    let file = path.to_str().unwrap();
    for (flag, content, words) in [
        ("--config", "alow = []", "unknown field `alow`"),
        ("--config", "[[senders]]\naddresses = ['pe1']", "line 2"),
        (
            "--config",
            "[[senders]]\nmodules = ['plant']",
            "number 1: it has no `addresses`",
        ),
        (
            "--config",
            "[[senders]]\naddresses = ['::1']\npaths = ['nowhere']",
            "no such folder",
        ),
        (
            "--config",
            "[[senders]]\naddresses = ['::1']\nmodules = ['nothing']",
            "nothing",
        ),
        ("--state", "my notes\n", "line 1 is not a subscription"),
    ] {
        fs::write(file, content).unwrap();
        collect(&["--pcap", traffic.path(), flag, file])
            .expect_status(1)
            .expect_log(words);
        assert_eq!(fs::read_to_string(file).unwrap(), content);
    }
    collect(&["--pcap", file])
        .expect_status(1)
        .expect_log("neither pcap nor pcapng");
    collect(&["--listen", "127.0.0.1:0", "-m", "nothing"])
        .expect_status(1)
        .expect_log("nothing");
    #[cfg(not(feature = "kafka"))]
    collect(&["--pcap", traffic.path(), "--kafka", "127.0.0.1:1"])
        .expect_status(1)
        .expect_log("--features kafka");
    #[cfg(target_os = "linux")]
    collect(&["--pcap", traffic.path(), "-o", "/dev/full"])
        .expect_status(1)
        .expect_log("0 delivered, 1 not delivered");
}

#[test]
fn a_capture_that_is_cut_short_is_delivered_as_far_as_it_goes() {
    let traffic = Traffic::of((0..3).map(numbered));
    let file = traffic.file.as_file();
    file.set_len(file.metadata().unwrap().len() - 1).unwrap();
    let outcome = collect(&["--pcap", traffic.path()])
        .expect_status(1)
        .expect_log("it ends inside a record");
    assert_eq!(numbers(&outcome.records), [0, 1]);
}

#[test]
fn a_file_is_appended_to_on_a_new_line_and_a_port_selects_datagrams() {
    let (output, traffic) = (
        tempfile::NamedTempFile::new().unwrap(),
        Traffic::of([numbered(1)]),
    );
    fs::write(&output, "{\"cut").unwrap();
    for port in ["10003", "514", "10003"] {
        assert!(
            traffic
                .collect(&["-o", output.path().to_str().unwrap(), "--pcap-port", port])
                .records
                .is_empty()
        );
    }
    assert_eq!(
        numbers(&records(
            fs::read_to_string(output)
                .unwrap()
                .strip_prefix("{\"cut\n")
                .unwrap()
        )),
        [1, 1]
    );
}
