//! Each flag and exit status.
//!
//! Add to this file; do not edit what is there.

use super::{assert_same, sample};
use crate::support::{Outcome, collect, command, records};

/// Replays the stored capture. `@` stands for the folder of the samples.
fn replay(flags: &str) -> Outcome {
    let words = format!("--pcap @routers.pcap {flags}");
    let words = Vec::from_iter(
        words
            .split_whitespace()
            .map(|word| word.replace('@', &sample(""))),
    );
    collect(&Vec::from_iter(words.iter().map(String::as_str)))
}

#[test]
fn each_flag_takes_its_values() {
    // The values before `--help` are parsed, and nothing is run.
    let flags = "--listen 127.0.0.1:1 --listen [::1]:2 --from-kafka 127.0.0.1:1 --kafka 127.0.0.1:1 \
        --metrics 127.0.0.1:1 --topic a --topic-prefix b --key paths --content-type a/b -X a=b \
        --kafka-setting c=d --from-topic e --group f --from-setting g=h --help";
    let keys = ["publisher", "node", "subscription"].map(|kind| format!("--key {kind} -h"));
    for flags in keys
        .iter()
        .map(String::as_str)
        .chain([flags, "--version", "-V"])
    {
        let output = command(&Vec::from_iter(flags.split(' '))).output().unwrap();
        assert_eq!(output.status.code(), Some(0), "{flags}: {output:?}");
    }

    let outcome = replay(
        "--pcap-port 9 --pcap-port 10003 --threads 2 --flush-timeout 240.5 --join-timeout 20 \
         --max-segments 64 --max-message-size 4096 --join-memory 512K --queue-memory 1G \
         --sender-memory 2M --socket-buffer 1MiB --max-schemas 9",
    );
    assert_same(outcome.expect_status(0).records, "raw.jsonl");
}

#[test]
fn the_flags_for_modules_and_senders_mean_what_the_configuration_file_does() {
    let expected = replay("--config @collector.toml").verdicts().join(" ");
    for modules in [
        "-p @yang -m mill -m @yang/mill-race.yang -F mill:",
        "--path @yang --module mill --module mill-race --features mill: --all-warnings",
    ] {
        let outcome = replay(&format!(
            "{modules} --lenient-modules --pattern-anchors --sid-file @yang/mill.sid \
             --mount mill:loft=hoist --allow 192.0.2.0/30,2001:db8::1"
        ));
        assert_eq!(
            outcome.verdicts(),
            Vec::from_iter(expected.split(' '))[..17],
            "{modules}"
        );
    }
    let outcome =
        replay("-p @yang --library @yang/library.xml --allow 192.0.2.129 --allow 192.0.2.7");
    assert_eq!(outcome.verdicts(), ["invalid", "valid"]);
}

#[test]
fn lines_are_appended_to_the_output_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (capture, path) = (sample("routers.pcap"), file.path().to_str().unwrap());
    for flag in ["-o", "--output"] {
        let mut collector = command(&["--pcap", "-", flag, path]);
        let output = collector
            .stdin(std::fs::File::open(&capture).unwrap())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), output.stdout), (Some(0), vec![]));
    }
    let mut first = records(&std::fs::read_to_string(path).unwrap());
    assert_same(first.split_off(20), "raw.jsonl");
    assert_same(first, "raw.jsonl");
}

#[test]
fn a_failure_exits_with_1_and_a_wrong_call_with_2() {
    collect(&["--pcap", &sample("collector.toml")]).expect_status(1);
    replay("--no-such-flag").expect_status(2);
    replay("--listen 127.0.0.1:0").expect_status(2);
    collect(&[]).expect_status(2);
}
