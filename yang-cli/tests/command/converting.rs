//! `yang convert`, for each kind of document.

use std::process::Stdio;

use crate::support::{DATA, Lab, NETCONF, json};

#[test]
fn data_survives_each_encoding() {
    let lab = Lab::new();
    let sids = r#"{"ietf-sid-file:sid-file":{"module-name":"rack","item":[
        {"namespace":"data","identifier":"/rack:rack","sid":"60000"},
        {"namespace":"data","identifier":"/rack:rack/name","sid":"60001"}]}}"#;
    lab.write("rack.sid", sids);
    for format in ["json", "xml", "cbor", "cbor-sid"] {
        let there = lab.run(&format!(
            "convert -p yang --sid-file rack.sid --to {format} data.json"
        ));
        assert_eq!(there.out.contains("name"), format != "cbor-sid");
        let back = lab.pipe(
            "convert -p yang --sid-file rack.sid --to json -",
            there.bytes,
        );
        assert_eq!(json(&back.clean()), json(DATA));
    }
}

#[test]
fn data_is_printed_bare_and_indented() {
    let rack = "<rack xmlns='urn:rack'><name>a</name></rack>";
    for wrapped in [
        format!("<data {NETCONF}>{rack}</data>"),
        format!("<config {NETCONF}>{rack}</config>"),
        format!("<rpc-reply {NETCONF} message-id='1'><data>{rack}</data></rpc-reply>"),
        r#"{"ietf-restconf:data":{"rack:rack":{"name":"a"}}}"#.into(),
    ] {
        for schema in ["-p yang", "-p yang -m rack"] {
            let xml = Lab::new()
                .pipe(&format!("convert {schema} --to xml -"), &wrapped)
                .clean();
            assert_eq!(
                xml,
                "<rack xmlns=\"urn:rack\">\n  <name>a</name>\n</rack>\n"
            );
        }
    }
}

#[test]
fn each_kind_of_message_is_told() {
    let lab = Lab::new();
    let messages = [
        (r#"{"rack:stalled":{"id":1}}"#.to_owned(), "/rack:stalled/id\t1\n"),
        (
            "<notification xmlns='urn:ietf:params:xml:ns:netconf:notification:1.0'>\
             <eventTime>2026-01-01T00:00:00Z</eventTime><stalled xmlns='urn:rack'><id>1</id></stalled></notification>"
                .into(),
            "/ietf-restconf:notification/eventTime\t2026-01-01T00:00:00Z\n/rack:stalled/id\t1\n",
        ),
        (format!("<rpc {NETCONF} message-id='1'><spin xmlns='urn:rack'><id>1</id></spin></rpc>"), "/rack:spin/id\t1\n"),
        (
            format!("<rpc-reply {NETCONF} message-id='1'><turns xmlns='urn:rack'>2</turns></rpc-reply>"),
            "/rack:spin/turns\t2\n",
        ),
        (format!("<rpc-reply {NETCONF} message-id='1'><ok/></rpc-reply>"), ""),
        (r#"{"rack:input":{"id":1}}"#.into(), "/rack:spin/id\t1\n"),
        (r#"{"rack:output":{"turns":2}}"#.into(), "/rack:spin/turns\t2\n"),
        (r#"{"rack:spin":{"turns":2}}"#.into(), "/rack:spin/turns\t2\n"),
    ];
    for (message, leaves) in messages {
        for schema in ["-p yang", "-p yang -m rack"] {
            let convert = |format, input: &str| {
                lab.pipe(&format!("convert {schema} --to {format} -"), input)
                    .clean()
            };
            assert_eq!(convert("leaves", &message), leaves);
            assert_eq!(convert("leaves", &convert("xml", &message)), leaves);
            assert_eq!(convert("leaves", &convert("json", &message)), leaves);
            lab.pipe(&format!("validate {schema} -"), &message).clean();
        }
    }
}

#[test]
fn a_payload_has_its_own_paths_and_loses_its_state() {
    let update = format!(
        r#"{{"ietf-yp-notification:envelope":{{"event-time":"2026-01-01T00:00:00Z","hostname":"pe1",
        "contents":{{"ietf-yang-push:push-update":{{"id":7,"datastore-contents":{DATA}}}}}}}}}"#
    );
    let leaves = Lab::new()
        .pipe(
            "convert -m yang/rack.yang --config-only --to leaves -",
            update,
        )
        .clean();
    let expected = "\
/ietf-yp-notification:envelope/event-time\t2026-01-01T00:00:00Z
/ietf-yp-notification:envelope/hostname\tpe1
/ietf-yang-push:push-update/id\t7
/rack:rack/name\ta
/rack:rack/fan[id='1']/id\t1
/rack:rack/fan[id='1']/duty\t40
";
    assert_eq!(leaves, expected);
}

#[test]
fn json_lines_stay_lines() {
    let lines = format!("{DATA}\n{{\"rack:stalled\":{{\"id\":1}}}}\n");
    assert_eq!(
        Lab::new()
            .pipe("convert -p yang --to json -", &lines)
            .clean(),
        lines
    );
}

#[test]
fn a_value_stays_in_its_line_and_column() {
    let data = r#"{"rack:rack":{"name":"a\tb\nc\\d"}}"#;
    let leaves = Lab::new()
        .pipe("convert -p yang --to leaves -", data)
        .clean();
    assert_eq!(leaves, "/rack:rack/name\ta\\tb\\nc\\\\d\n");
}

#[test]
fn what_is_not_standard_needs_lenient_and_a_guess_needs_lossy() {
    let lab = Lab::new();
    lab.write(
        "odd.json",
        r#"{"rack:rack":{"fan":[{"id":"1"},{"id":"2"}],"colour":"red"}}"#,
    );
    lab.run("convert -p yang --to json odd.json")
        .fails(1, &["--lenient"]);
    let kept = lab.run("convert -p yang --lenient --to json odd.json");
    let kept = kept
        .says(&["odd.json:1:28", "colour", "1 more like these"])
        .output();
    assert_eq!(
        json(&kept),
        json(r#"{"rack:rack":{"fan":[{"id":1},{"id":2}],"colour":"red"}}"#)
    );
    lab.run("convert -p yang --lenient --to xml odd.json")
        .fails(1, &["--lossy"]);
    let guessed = lab
        .run("convert -p yang --lenient --lossy --to xml odd.json")
        .output();
    assert!(guessed.contains(">red</colour>"), "{guessed}");
}

#[test]
fn the_body_of_a_resource_needs_its_path() {
    let (lab, body) = (Lab::new(), r#"{"rack:fan":[{"id":1,"rpm":900}]}"#);
    lab.pipe("convert -p yang --to xml -", body)
        .fails(1, &["--at"]);
    let at = |call: &str| {
        lab.pipe(
            &format!("convert -p yang --at /rack:rack/fan={call} -"),
            body,
        )
    };
    assert_eq!(
        at("1 --config-only --to xml").clean(),
        "<fan xmlns=\"urn:rack\">\n  <id>1</id>\n</fan>\n"
    );
    assert!(
        at("1 --to leaves")
            .clean()
            .ends_with("/rack:rack/fan[id='1']/rpm\t900\n")
    );
    at("2 --to xml").fails(1, &["error-tag"]);
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let lab = Lab::new();
    for call in [
        "convert -p yang --to xml data.json",
        "tree -p yang rack",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = lab.command();
        let output = command
            .args(call.split(' '))
            .stdin(Stdio::null())
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &[][..])
        );
    }
}
