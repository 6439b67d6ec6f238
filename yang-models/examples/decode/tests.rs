use super::*;

fn command(line: &str) -> Result<Option<Command>, String> {
    parse(line.split(' ').map(OsString::from))
}

/// The output without white space, and the warnings.
fn converted(options: &str, input: &str) -> Result<(String, Vec<String>), String> {
    let (command, mut warnings) = (command(options)?.unwrap(), Vec::new());
    let out = convert(&command, input.as_bytes(), |warning| {
        warnings.push(warning.into())
    })?;
    let text = String::from_utf8(out).unwrap();
    Ok((text.split_whitespace().collect(), warnings))
}

const LEGACY: &str = r#"{"ietf-notification:notification":{"eventTime":"2025-01-01T00:00:00Z",
    "ietf-yang-push:push-update":{"id":1,"datastore-contents":{"acme:fans":{"count":2}}}}}"#;

#[test]
fn a_wrong_command_line_is_explained() {
    for (line, reason) in [
        ("--strict", "FILE is missing"),
        ("a b", "only one FILE"),
        ("a --to yaml", "no encoding \"yaml\""),
        ("a --to", "needs an encoding"),
        ("a --fast", "no option --fast"),
    ] {
        assert!(command(line).err().unwrap().contains(reason), "{line}");
    }
    assert!(command("a --help").unwrap().is_none());
}

#[test]
fn a_legacy_header_warns_and_is_refused_when_strict() {
    let (out, warnings) = converted("- --to json", LEGACY).unwrap();
    assert!(
        out.starts_with(r#"{"ietf-yp-notification:envelope":"#),
        "{out}"
    );
    assert!(out.contains(r#""acme:fans":{"count":2}"#));
    assert!(matches!(&warnings[..], [only] if only.starts_with("NonStandardHeader")));
    assert!(
        converted("- --strict", LEGACY)
            .unwrap_err()
            .contains("no standard")
    );
}

#[test]
fn a_payload_of_an_unknown_module_changes_its_encoding_only_when_lossy() {
    let reason = converted("- --to xml", LEGACY).unwrap_err();
    assert!(
        reason.contains("\"acme\"") && reason.contains("--lossy"),
        "{reason}"
    );
    let (out, _) = converted("- --to=xml --lossy", LEGACY).unwrap();
    assert!(out.contains("<count>2</count>"), "{out}");
}

#[test]
fn a_reply_in_json_is_its_content() {
    let reply = r#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
        <id xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">7</id></rpc-reply>"#;
    let (out, _) = converted("- --strict", reply).unwrap();
    assert_eq!(
        out,
        r#"{"ietf-subscribed-notifications:establish-subscription":{"id":7}}"#
    );
    assert!(
        converted("- --to xml", reply)
            .unwrap()
            .0
            .starts_with("<rpc-reply")
    );
}

#[test]
fn a_reply_with_unknown_nodes_in_its_data_is_still_data() {
    let reply = r#"<rpc-reply xmlns="urn:ietf:params:xml:ns:netconf:base:1.0" message-id="1">
        <data><a xmlns="urn:x"/><b xmlns="urn:x"/><c xmlns="urn:x"/></data></rpc-reply>"#;
    let (_, warnings) = converted("- --to xml", reply).unwrap();
    assert_eq!(warnings.len(), 3, "{warnings:?}");
}

#[test]
fn the_newer_set_is_taken_where_it_fits_better() {
    let update =
        r#"{"ietf-yang-push:push-update":{"ietf-distributed-notif:message-publisher-id":3}}"#;
    let (out, _) = converted("- --strict --to xml", update).unwrap();
    assert!(out.contains(">3</message-publisher-id>"), "{out}");
}

#[test]
fn broken_input_is_an_error_with_its_place() {
    assert!(converted("-", "{\"a\":\n}").unwrap_err().contains("line 2"));
    assert!(converted("-", " ").unwrap_err().contains("empty"));
}
