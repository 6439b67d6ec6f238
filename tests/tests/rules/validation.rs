//! `validate`, `validate_config` and `validate_with`.

use yang_runtime::{Document, ReadOptions, Result};

use crate::model::{Datastore, Notification, Rpc, net};
use crate::store;

const PORTS: &str = r#""net:ports":{"port":[{"name":"a","address":["x"]},{"name":"b","mtu":9000,"address":["y"]}]}"#;

/// The path and the app-tag, or else the tag, of each fault.
fn faults(result: Result<()>) -> Vec<String> {
    let error = result.err();
    let all = error.iter().flat_map(|error| error.faults());
    all.map(|fault| {
        format!(
            "{} {}",
            fault.path(),
            fault.error_app_tag().unwrap_or(fault.error_tag())
        )
    })
    .collect()
}

#[track_caller]
fn check(members: &str, expected: &[&str]) {
    assert_eq!(faults(store(members).validate()), expected);
}

#[track_caller]
fn check_route(leaves: &str, expected: &[&str]) {
    let data = store(&format!(
        r#"{PORTS},"net:routes":{{"route":[{{"id":1,{leaves}}}]}}"#
    ));
    let expected: Vec<_> = expected
        .iter()
        .map(|leaf| format!("/net:routes/route[id='1']/{leaf}"))
        .collect();
    assert_eq!(faults(data.validate()), expected);
}

#[test]
fn an_empty_datastore_is_valid() {
    check("", &[]);
}

#[test]
fn all_absent_mandatory_nodes_are_reported_at_once() {
    check(
        r#""net:clock":{}"#,
        &[
            "/net:clock/zone/name missing-element",
            "/net:clock/server too-few-elements",
            "/net:clock missing-choice",
        ],
    );
}

#[test]
fn a_case_demands_its_nodes_only_when_it_has_data() {
    let clock = |rest| format!(r#""net:clock":{{"zone":{{"name":"z"}},{rest}}}"#);
    check(&clock(r#""server":["a"],"internal":[null]"#), &[]);
    check(
        &clock(r#""server":["a","b","c"],"gain":1"#),
        &[
            "/net:clock/server too-many-elements",
            "/net:clock/antenna missing-element",
        ],
    );
}

#[test]
fn the_when_of_a_uses_does_not_see_its_own_nodes() {
    let clock = |rest| {
        format!(r#""net:clock":{{"zone":{{"name":"z"}},"server":["a"],"spare":"s",{rest}}}"#)
    };
    check(&clock(r#""internal":[null]"#), &[]);
    check(
        &clock(r#""antenna":"a""#),
        &["/net:clock/spare unknown-element"],
    );
}

#[test]
fn when_governs_both_presence_and_mandatory() {
    let port = |rest| format!(r#""net:ports":{{"port":[{{"name":"a",{rest}}}]}}"#);
    check(&port(r#""medium":"fibre","wavelength":1"#), &[]);
    check(
        &port(r#""medium":"wired","wavelength":1"#),
        &["/net:ports/port[name='a']/wavelength unknown-element"],
    );
    check(
        &port(r#""medium":"radio""#),
        &["/net:ports/port[name='a']/channel missing-element"],
    );
}

#[test]
fn unique_counts_defaults_and_skips_incomplete_entries() {
    check(
        r#""net:ports":{"port":[{"name":"a","slot":1},{"name":"b","slot":1,"link":{"lane":1}},{"name":"c"},{"name":"d"},{"name":"e","slot":1,"link":{"lane":0}}]}"#,
        &["/net:ports/port[name='e'] data-not-unique"],
    );
}

#[test]
fn rules_hold_on_defaults_and_absent_containers() {
    check(r#""net:backup":{"copies":10}"#, &[]);
    check(
        r#""net:backup":{"copies":11}"#,
        &["/net:backup/quota/limit must-violation"],
    );
    check(
        r#""net:backup":{"quota":{"used":11}}"#,
        &["/net:backup/quota must-violation"],
    );
}

#[test]
fn leafrefs_need_their_target() {
    check_route(r#""port":"a","source":"x""#, &[]);
    check_route(r#""port":"a","source":"y""#, &["source instance-required"]);
    check_route(r#""port":"c""#, &["port instance-required"]);
}

#[test]
fn a_dangling_leafref_in_a_union_gives_way_to_the_next_member() {
    check_route(r#""via":"a""#, &[]);
    check_route(r#""via":"discard""#, &[]);
    check_route(r#""via":"c""#, &["via instance-required"]);
}

#[test]
fn instance_identifiers_need_their_node_or_its_default() {
    for target in [
        "port[name='a']",
        "port[name='a']/mtu",
        "port[name='b']/address[.='y']",
    ] {
        check_route(&format!(r#""about":"/net:ports/{target}""#), &[]);
    }
    for target in [
        "port[name='c']",
        "port[name='a']/slot",
        "port[name='a']/address[.='y']",
        "port[name='a']/up",
    ] {
        check_route(
            &format!(r#""about":"/net:ports/{target}""#),
            &["about instance-required"],
        );
        check_route(&format!(r#""hint":"/net:ports/{target}""#), &[]);
    }
}

#[test]
fn a_fault_carries_the_modules_message_and_tag() {
    check_route(r#""port":"b","size":2000"#, &[]);
    let data = store(&format!(
        r#"{PORTS},"net:routes":{{"route":[{{"id":1,"port":"a","size":2000}}]}}"#
    ));
    let error = data.validate().unwrap_err();
    assert_eq!(error.error_message(), Some("too large for the port"));
    assert_eq!(
        (error.error_tag(), error.error_app_tag()),
        ("operation-failed", Some("over-mtu"))
    );
}

#[test]
fn configuration_neither_sees_nor_holds_state() {
    let data = store(
        r#""net:ports":{"port":[{"name":"a","up":true,"drops":[1,1]}]},"net:routes":{"route":[{"id":1,"blind":[null]}]}"#,
    );
    assert!(data.validate().is_ok());
    assert_eq!(
        faults(data.validate_config()),
        [
            "/net:ports/port[name='a']/up unknown-element",
            "/net:ports/port[name='a']/drops unknown-element"
        ]
    );
}

#[test]
fn what_a_program_gets_wrong_is_found() {
    let mut data = store(PORTS);
    let port = data.ports.port.get_mut("b").unwrap();
    port.name = "a".into();
    port.mtu = Some(1);
    port.address.push("y".into());
    assert_eq!(
        faults(data.validate()),
        [
            "/net:ports/port[name='a'] bad-element",
            "/net:ports/port[name='a']/mtu invalid-value",
            "/net:ports/port[name='a']/address[.='y'] bad-element"
        ]
    );
}

#[test]
fn what_a_lenient_read_kept_raw_is_not_valid() {
    let read = Datastore::decode(br#"{"net:sample":{"odd":1}}"#, &ReadOptions::lenient()).unwrap();
    assert_eq!(
        faults(read.value.validate()),
        ["/net:sample/odd unknown-element"]
    );
    let error = yang_models::netconf::RpcError::from(read.value.validate().unwrap_err());
    assert_eq!(error.error_info.bad_element.as_deref(), Some("odd"));
    assert_eq!(error.error_path.unwrap().as_str(), "/net:sample");
}

#[test]
fn a_message_is_judged_on_stored_data_only_when_that_is_given() {
    let stored = store(PORTS);
    let flap = |port| {
        Notification::from_json(format!(
            r#"{{"net:flap":{{"port":"{port}","fast":[null]}}}}"#
        ))
        .unwrap()
    };
    assert!(flap("c").validate().is_ok());
    assert!(flap("b").validate_with(&stored).is_ok());
    assert_eq!(
        faults(flap("c").validate_with(&stored)),
        [
            "/net:flap/port instance-required",
            "/net:flap/fast unknown-element"
        ]
    );
}

#[test]
fn a_message_is_always_judged_on_its_own_nodes() {
    let reset = |leaves| Rpc::from_json(format!(r#"{{"net:reset":{{{leaves}}}}}"#)).unwrap();
    assert!(reset(r#""port":"c","again":5"#).validate().is_ok());
    assert_eq!(
        faults(reset(r#""again":6"#).validate()),
        [
            "/net:reset must-violation",
            "/net:reset/again instance-required"
        ]
    );
}

#[test]
fn an_action_stands_in_its_stored_entry() {
    let stored = store(PORTS);
    let probe = |port| {
        Rpc::from_json(format!(
            r#"{{"net:ports":{{"port":[{{"name":"{port}","probe":{{"size":2000,"peer":"b"}}}}]}}}}"#
        ))
        .unwrap()
    };
    assert!(probe("a").validate().is_ok());
    assert!(probe("b").validate_with(&stored).is_ok());
    assert_eq!(
        faults(probe("a").validate_with(&stored)),
        ["/net:ports/port[name='a']/probe/size must-violation"]
    );
    assert_eq!(
        faults(probe("c").validate_with(&stored)),
        ["/net:ports/port[name='c'] data-missing"]
    );
}

#[test]
fn a_container_alone_is_judged_like_a_message() {
    let routes =
        net::Routes::from_json(r#"{"net:routes":{"route":[{"id":1,"port":"c"}]}}"#).unwrap();
    assert!(routes.validate().is_ok());
    let expected = ["/net:routes/route[id='1']/port instance-required"];
    assert_eq!(faults(routes.validate_with(&store(PORTS))), expected);
    assert_eq!(faults(routes.validate_with(&*store(PORTS).ports)), expected);
}

/// The lists are long enough for the indexes, and for quadratic time to hang the test.
#[test]
fn faults_are_found_among_many_references() {
    const COUNT: usize = 10_000;
    let all = |entry: &dyn Fn(usize) -> String| (0..COUNT).map(entry).collect::<Vec<_>>().join(",");
    let ports = all(&|n| {
        format!(
            r#"{{"name":"p{n}","slot":{},"address":["a{n}"]}}"#,
            n % (COUNT - 1)
        )
    });
    let cells = all(&|n| {
        format!(
            r#"{{"row":{},"column":{},"mark":"m{n}"}}"#,
            n / 100,
            n % 100
        )
    });
    let routes = all(&|n| {
        format!(
            r#"{{"id":{n},"port":"p{n}","source":"a{n}","size":1,"row":{},"column":{},"mark":"m{n}","about":"/net:ports/port[name='p{n}']","label":"l{n}"}}"#,
            n / 100,
            n % 100
        )
    });
    let mut data = store(&format!(
        r#""net:ports":{{"port":[{ports}]}},"net:grid":{{"cell":[{cells}]}},"net:routes":{{"route":[{routes}]}}"#
    ));
    let route = data.routes.route.get_mut(7).unwrap();
    (route.source, route.column, route.label) = (Some("a8".into()), Some(8), Some("p9".into()));
    assert_eq!(
        faults(data.validate()),
        [
            "/net:ports/port[name='p9999'] data-not-unique",
            "/net:routes/route[id='7']/source instance-required",
            "/net:routes/route[id='7']/mark instance-required",
            "/net:routes/route[id='7']/label must-violation",
        ]
    );
}

/// Such a target is found without the accessible tree, but only if it is plainly there.
#[test]
fn a_key_that_refers_to_the_container_beside_it_needs_that_value() {
    let module = r#"module near { yang-version 1.1; namespace urn:near; prefix n;
        list port {
            key "name unit";
            leaf name { type leafref { path "../config/name"; } }
            leaf unit { type leafref { path "../config/unit"; } }
            container config { leaf name { type string; } leaf unit { type uint8; default 0; } }
        }
    }"#;
    let loader = yang_dynamic::Loader::new().sources([("near.yang", module)]);
    let options = yang_runtime::ReadOptions::strict().schema(loader.module("near").load().unwrap());
    for (unit, config, faulty) in [
        (1, r#""name":"a","unit":1"#, None),
        (0, r#""name":"a""#, None),
        (1, r#""name":"a""#, Some("unit")),
        (1, r#""name":"a","unit":2"#, Some("unit")),
        (1, r#""name":"b","unit":1"#, Some("name")),
        (0, "", Some("name")),
    ] {
        let json =
            format!(r#"{{"near:port":[{{"name":"a","unit":{unit},"config":{{{config}}}}}]}}"#);
        let data = yang_dynamic::Datastore::decode(json.as_bytes(), &options)
            .unwrap()
            .value;
        let path = data.validate().err().map(|fault| fault.path().to_owned());
        assert_eq!(
            path,
            faulty.map(|leaf| format!("/near:port[name='a'][unit='{unit}']/{leaf}")),
            "{json}"
        );
    }
}
