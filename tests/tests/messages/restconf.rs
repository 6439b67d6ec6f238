//! RESTCONF's `input`, `output` and `errors`.

use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Hints;
use yang_models::netconf::{ErrorTag, RpcError};
use yang_models::restconf::{Errors, Input, Output};
use yang_runtime::{Document, ErrorKind, ReadOptions, Result};
use yang_tests::router::Rpc;
use yang_tests::router::acme_router::{ports::port::reset, reboot};

use crate::strict;

const REBOOT: &str = "/operations/acme-router:reboot";
const RESET: &str = "/data/acme-router:ports/port=1%2F1/reset";

fn input_at(resource: &str, body: &str) -> Result<Input<Rpc>> {
    Input::decode_at(resource, body.as_bytes(), &ReadOptions::strict()).map(|read| read.value)
}

#[test]
fn an_input_comes_back_in_both_encodings() {
    let input = Input(reboot::Input {
        delay: Some(1),
        ..Default::default()
    });
    let json = r#"{"acme-router:input":{"delay":1}}"#;
    let xml = r#"<input xmlns="urn:acme:router"><delay>1</delay></input>"#;
    assert_eq!(
        (&*input.to_json().unwrap(), &*input.to_xml().unwrap()),
        (json, xml)
    );
    assert_eq!(input.resource().unwrap(), REBOOT);
    for body in [json, xml] {
        assert_eq!(strict::<Input<reboot::Input>>(body).unwrap(), input);
        assert_eq!(
            input_at(REBOOT, body).unwrap().0,
            Rpc::from(input.0.clone())
        );
    }
}

#[test]
fn an_action_has_its_keys_in_the_url() {
    let input = input_at(RESET, "").unwrap();
    assert_eq!(input.0, Rpc::from(reset::Input::new("1/1".into())));
    assert_eq!(input.resource().unwrap(), RESET);

    let body = r#"{"acme-router:output":{"took":2}}"#;
    let output = Output::<reset::Output>::decode_at(RESET, body.as_bytes(), &ReadOptions::strict());
    let output = output.unwrap().value;
    assert_eq!(
        (&*output.0.port_name, &*output.to_json().unwrap()),
        ("1/1", body)
    );
    assert!(
        strict::<Output<reset::Output>>(body)
            .unwrap_err()
            .reason()
            .contains("decode_at")
    );
}

#[test]
fn a_wrong_url_or_wrapper_is_refused() {
    for resource in [
        "/operations/acme-router:halt",
        "/data/acme-router:reboot",
        "/data/acme-router:ports/port/reset",
        "/data/acme-router:ports/port=1,2/reset",
        "/operations",
        "acme-router:reboot",
    ] {
        assert!(input_at(resource, "").is_err(), "{resource}");
    }
    for body in [
        "{}",
        r#"{"acme-router:output":{}}"#,
        r#"{"other:input":{}}"#,
        r#"{"input":{}}"#,
    ] {
        assert!(input_at(REBOOT, body).is_err(), "{body}");
    }
}

#[test]
fn an_empty_body_lacks_what_is_mandatory() {
    let resource = "/operations/ietf-subscribed-notifications:delete-subscription";
    let error = <Input>::decode_at(resource, b"", &ReadOptions::strict()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Missing);
    assert_eq!(
        error.path(),
        "/ietf-subscribed-notifications:delete-subscription/id"
    );
}

#[test]
fn errors_convert_both_ways_with_their_info() {
    let hints = Hints {
        period_hint: Some(5),
        ..Default::default()
    };
    let mut error = RpcError::new(ErrorTag::ResourceDenied)
        .with_message("busy")
        .with_info(hints.clone());
    for bad_element in [None, Some("period".to_owned())] {
        error.error_info.bad_element = bad_element;
        let errors = Errors::from(error.clone());
        assert_eq!(errors.http_status(), 409);
        for text in [errors.to_json(), errors.to_xml()] {
            let read = strict::<Errors>(text.unwrap())
                .unwrap()
                .to_rpc_errors()
                .unwrap();
            assert_eq!(read[0].error_info.other[0].get(), Some(&hints));
            assert_eq!(read, [error.clone()]);
        }
    }
}

#[test]
fn any_error_becomes_a_body_in_both_encodings() {
    let error = input_at(REBOOT, r#"{"acme-router:input":{"when":1}}"#).unwrap_err();
    let errors = Errors::from(&error);
    let json = errors.to_json().unwrap();
    assert!(
        json.contains(r#""error-tag":"unknown-element","error-path":"/acme-router:reboot""#),
        "{json}"
    );
    let options = yang_runtime::WriteOptions::xml().schema(&yang_tests::router::SCHEMA);
    let mut xml = Vec::new();
    errors.encode(&mut xml, &options).unwrap();
    let read = strict::<Errors>(xml).unwrap().to_rpc_errors().unwrap();
    assert_eq!(read[0].error_info.bad_element.as_deref(), Some("when"));
}
