//! RESTCONF's errors as servers send them.

use yang_dynamic::Datastore;
use yang_models::netconf::{ErrorTag, ErrorType, Reply};
use yang_models::restconf::Errors;
use yang_runtime::{Document, ReadOptions, WarningKind};

use crate::{document, lenient, strict};

fn json(entries: &str) -> String {
    format!(r#"{{"ietf-restconf:errors":{{"error":{entries}}}}}"#)
}

fn xml(entry: &str) -> String {
    format!(
        r#"<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"><error>{entry}</error></errors>"#
    )
}

fn with_path(path: &str) -> String {
    json(&format!(
        r#"[{{"error-type":"protocol","error-tag":"in-use","error-path":"{path}"}}]"#
    ))
}

#[test]
fn an_entry_without_a_type_is_an_error_all_the_same() {
    for text in [
        json(r#"[{"error-tag":"in-use","error-message":"busy"}]"#),
        json(r#"{"error-tag":"in-use","error-message":"busy"}"#),
        json(r#"[{"error-type":"odd","error-tag":"in-use","error-message":"busy"}]"#),
        xml("<error-tag>in-use</error-tag><error-message>busy</error-message>"),
    ] {
        assert!(Errors::decode(text.as_bytes(), &strict()).is_err());
        let errors = Errors::decode(text.as_bytes(), &lenient()).unwrap().value;
        let converted = errors.to_rpc_errors().unwrap();
        assert_eq!((errors.http_status(), converted.len()), (409, 1), "{text}");
        assert_eq!(converted[0].to_string(), "in-use: busy");
        assert_eq!(converted[0].error_type, ErrorType::Application);
    }
}

#[test]
fn no_entry_is_lost() {
    let text = json(r#"[{"error-type":"rpc","error-tag":"too-big"},{"error-message":"a"},"b"]"#);
    let errors = Errors::decode(text.as_bytes(), &lenient()).unwrap().value;
    let shown: Vec<_> = errors
        .to_rpc_errors()
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(
        shown,
        ["too-big", "operation-failed: a", r#"operation-failed: "b""#]
    );
}

#[test]
fn a_servers_own_tag_is_kept_on_the_way_to_netconf_and_back() {
    let errors: Errors = document(&json(
        r#"[{"error-type":"protocol","error-tag":"port-busy"}]"#,
    ));
    let error = errors.to_rpc_errors().unwrap().remove(0);
    assert_eq!(
        (error.error_tag, error.other_tag()),
        (ErrorTag::OperationFailed, Some("port-busy"))
    );
    let xml = <Reply>::error(error).to_xml().unwrap();
    let read = <Reply>::decode(xml.as_bytes(), &lenient()).unwrap().value;
    assert_eq!(read.errors.into_iter().collect::<Errors>(), errors);
}

#[test]
fn a_path_may_start_at_an_operations_input_or_output() {
    for path in ["/plant:input/seconds", "/plant:output/litres"] {
        let errors: Errors = document(&with_path(path));
        assert_eq!(
            errors.to_rpc_errors().unwrap()[0]
                .error_path
                .as_ref()
                .unwrap()
                .as_str(),
            path
        );
        let options = yang_runtime::WriteOptions::json().schema(crate::plant());
        assert_eq!(crate::written(&errors, &options).unwrap(), with_path(path));
    }
    for path in ["/plant:inlet/seconds", "/ietf-interfaces:input/x"] {
        assert!(Errors::decode(with_path(path).as_bytes(), &strict()).is_err());
    }
}

#[test]
fn a_resource_identifier_is_understood_as_a_path() {
    let text = with_path("/plant:site/valve=a%2Fb");
    assert!(Errors::decode(text.as_bytes(), &strict()).is_err());
    for (options, xpath, json) in [
        (
            lenient(),
            "/plant:site/valve[id='a/b']",
            with_path("/plant:site/valve[id='a/b']"),
        ),
        (
            ReadOptions::lenient(),
            "/plant:site/valve[*[1]='a/b']",
            text.clone(),
        ),
    ] {
        let read = Errors::decode(text.as_bytes(), &options).unwrap();
        assert!(
            matches!(&read.warnings[..], [only] if only.kind() == WarningKind::WrongPathSyntax)
        );
        let path = read.value.error[0].error_path.as_ref().unwrap();
        assert_eq!(path.to_resource().unwrap(), "/plant:site/valve=a%2Fb");
        assert_eq!(read.value.to_json().unwrap(), json);
        let converted = read
            .value
            .to_rpc_errors()
            .unwrap()
            .remove(0)
            .error_path
            .unwrap();
        assert_eq!(converted.as_str(), xpath);
        let data: Datastore = document(r#"{"plant:site":{"valve":[{"id":"x"},{"id":"a/b"}]}}"#);
        assert_eq!(
            converted.select(&data).unwrap()[0].to_resource(),
            path.to_resource()
        );
    }
}

#[test]
fn a_path_in_an_unknown_namespace_keeps_it() {
    let entry = r#"<error-type>rpc</error-type><error-tag>in-use</error-tag><error-path xmlns:v="urn:v">/v:a/v:b</error-path>"#;
    let error = document::<Errors>(&xml(entry))
        .to_rpc_errors()
        .unwrap()
        .remove(0);
    assert_eq!(error.to_string(), "in-use at /{urn:v}a/b");
    assert!(
        <Reply>::error(error)
            .to_xml()
            .unwrap()
            .contains(r#"xmlns:v="urn:v">/v:a/v:b<"#)
    );
}
