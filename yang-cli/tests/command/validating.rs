//! Faults in data, and files as people save them.

use crate::support::{DATA, Lab, NETCONF};

#[test]
fn each_fault_has_its_line_mark_path_and_rule() {
    let faulty = r#"{"rack:rack": {
  "adress": "10.0.0.1",
  "fan": [
    {"id": 1, "duty": 140},
    {"id": 2, "duty": 13}]}}"#;
    let expected = r#"error: there is no node "adress" here
 --> bad.json:2:3
  |
2 |   "adress": "10.0.0.1",
  |   ^^^^^^^^
  = path: /rack:rack/adress
  = error-tag: unknown-element
help: did you mean `address`?

error: the number 140 is not a valid uint8: it is outside the range 0..100
 --> bad.json:4:23
  |
4 |     {"id": 1, "duty": 140},
  |                       ^^^
  = path: /rack:rack/fan[id='1']/duty
  = error-tag: invalid-value

error: a `must` is false: . != 13
 --> bad.json:5:15
  |
5 |     {"id": 2, "duty": 13}]}}
  |               ^^^^^^
  = path: /rack:rack/fan[id='2']/duty
  = error-message: bad luck
  = error-tag: operation-failed
  = error-app-tag: must-violation

"#;
    let lab = Lab::new();
    lab.write("bad.json", faulty);
    for schema in ["-p yang", "-m yang/rack.yang"] {
        let outcome = lab.run(&format!("validate {schema} bad.json data.json"));
        assert_eq!(outcome.fails(1, &[]), expected);
    }
}

#[test]
fn faults_in_a_reply_are_placed_and_quote_no_pattern() {
    let xml = format!(
        "<rpc-reply {NETCONF} message-id='1'><data>\r\n<rack xmlns='urn:rack'>\r\n<address>10.0.0</address>\r\n\
         <fan><id>1</id><mode>manuel</mode>\r\n<spare>7</spare></fan></rack></data></rpc-reply>"
    );
    let parts = [
        "ipv4-address",
        "<stdin>:3:10",
        "<stdin>:4:22",
        "did you mean `manual`?",
        "<stdin>:5:2",
        "data-missing",
    ];
    let messages = Lab::new().pipe("validate -p yang -", xml).fails(1, &parts);
    assert!(!messages.contains("[0-9]"), "{messages}");
}

#[test]
fn configuration_has_no_state() {
    let lab = Lab::new();
    assert_eq!(lab.run("validate -p yang data.json").clean(), "");
    let outcome = lab.run("validate -p yang --config data.json");
    outcome.fails(1, &["state data", "data.json:1:", "/rpm"]);
}

#[test]
fn a_fault_of_json_lines_names_its_line() {
    let lines = format!(
        "{DATA}\n\n{}\n{{\"rack:rack\":\n{DATA}\n",
        DATA.replace("40", "13")
    );
    for call in ["validate -p yang -", "convert -p yang --to json -"] {
        Lab::new().pipe(call, &lines).fails(1, &["<stdin>:4:"]);
    }
    Lab::new()
        .pipe("validate -p yang -", &lines)
        .fails(1, &["<stdin>:3:", "<stdin>:4:"]);
}

#[test]
fn what_a_message_carries_is_checked_too() {
    let lab = Lab::new();
    let update = |content: &str| {
        format!(
            "{{\"ietf-restconf:notification\":{{\"eventTime\":\"2026-01-01T00:00:00Z\",\n{content}}}}}"
        )
    };
    let periodic = update(
        r#""ietf-yang-push:push-update":{"id":1,"datastore-contents":
        {"rack:rack":{"nmae":"a","fan":[{"id":1,"duty":101,"spare":9}]}}}"#,
    );
    let on_change = update(
        r#""ietf-yang-push:push-change-update":{"id":1,"datastore-changes":{"yang-patch":{"patch-id":"p","edit":[
        {"edit-id":"1","operation":"delete","target":"/rack:rack/fin=1"},
        {"edit-id":"2","operation":"merge","target":"/rack:rack/fan=1/duty","value":{"rack:duty":101}}]}}}"#,
    );
    for call in ["validate -p yang -", "validate -p yang -m rack -"] {
        let messages = lab
            .pipe(call, &periodic)
            .fails(1, &["<stdin>:3:", "`name`", "0..100"]);
        assert!(
            !messages.contains("data-missing"),
            "a filtered payload is no whole tree"
        );
        lab.pipe(call, &on_change)
            .fails(1, &["<stdin>:3:", "0..100", "<stdin>:4:"]);
    }
    let as_xpath = on_change
        .replace("fin=1", "fan[id=1]")
        .replace("fan=1", "fan[id=1]");
    lab.pipe("validate -p yang -", as_xpath)
        .says(&["no RESTCONF path", "not checked"])
        .output();
    lab.pipe("validate -", &periodic)
        .says(&["warning", "`rack`", "not checked"])
        .output();

    let request = format!(
        "<rpc {NETCONF} message-id='1'><edit-config><target><running/></target>\n\
         <config><rack xmlns='urn:rack'><nmae/></rack></config></edit-config></rpc>"
    );
    lab.pipe("validate -p yang -", request)
        .fails(1, &["<stdin>:2:", "`name`"]);
}

#[test]
fn a_reported_error_is_no_success() {
    let reply = format!(
        "<rpc-reply {NETCONF} message-id='1'><rpc-error><error-type>protocol</error-type>\
         <error-tag>access-denied</error-tag><error-severity>error</error-severity></rpc-error>DATA</rpc-reply>"
    );
    for data in ["", "<data/>"] {
        for call in [
            "validate -",
            "convert --lenient --to json -",
            "diff -p yang --to text - data.json",
        ] {
            Lab::new()
                .pipe(call, reply.replace("DATA", data))
                .fails(1, &["access-denied"]);
        }
    }
}

#[test]
fn files_are_read_as_people_save_them() {
    let lab = Lab::new();
    let utf16 = |text: &str| {
        Vec::from_iter(
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes),
        )
    };
    let xml = "<rack xmlns='urn:rack'><name>é</name></rack>";
    let json = r#"{"rack:rack":{"name":"é"}}"#;
    let files = [
        (utf16(json), 1),
        (utf16(&format!("{json}\r\n{json}\r\n")), 2),
        (format!("\u{feff}{json}\r\n\x1a").into(), 1),
        (
            format!("<?xml version='1.0'?>\n<data>{xml}</data>\n]]>]]>\n").into(),
            1,
        ),
        (
            utf16(&format!(
                "<?xml version='1.0' encoding='UTF-16'?>{xml}]]>]]>{xml}]]>]]>"
            )),
            2,
        ),
    ];
    for (bytes, count) in files {
        let leaves = lab.pipe("convert -p yang --to leaves -", bytes).clean();
        assert_eq!(leaves, "/rack:rack/name\té\n".repeat(count));
    }
    lab.pipe("validate -p yang -", utf16("{\"rack:rack\":\n{\"é\":1}}"))
        .fails(1, &["<stdin>:2:2", "{\"é\":1}"]);
}

#[test]
fn a_wrong_file_is_named_for_what_it_is() {
    let lab = Lab::new();
    let files: [(&[u8], &str); 7] = [
        (b" \n", "is empty"),
        (b"\x1f\x8b\x08", "zcat"),
        (b"module rack {}", "is a module"),
        (b"{\"rack:rack\":{\"name\":\"\xe9\"}}", "not UTF-8"),
        (b"<rack xmlns='urn:rack'><name>", "malformed-message"),
        (b"\xa1\x69rack:rack", "byte"),
        (b"[1]", "<stdin>:1:1"),
    ];
    for (bytes, part) in files {
        lab.pipe("convert -p yang --to xml -", bytes)
            .fails(1, &[part]);
    }
}

#[test]
fn a_wrong_call_exits_with_2() {
    let lab = Lab::new();
    for call in [
        "",
        "check",
        "validate",
        "validate absent.json",
        "validate yang",
        "validate -p nowhere data.json",
        "convert data.json",
        "convert --to yaml data.json",
        "convert --to xml --at rack data.json",
        "diff --to text - -",
        "apply --to cbor data.json data.json",
        "fetch -o out",
        "fetch host --command true -o out",
    ] {
        lab.run(call).fails(2, &[]);
    }
}
