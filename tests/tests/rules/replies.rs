//! What a client of NETCONF or RESTCONF learns of a broken rule (RFC 7950 section 15).

use yang_models::netconf::{Reply, RpcError};
use yang_models::restconf::Errors;
use yang_runtime::{Change, Changes, Document, Encoding, Error, Path, ReadOptions, WriteOptions};

use crate::model::{Datastore, SCHEMA};
use crate::store;

fn through<T: Document>(document: &T, encoding: Encoding) -> T {
    let mut bytes = Vec::new();
    document
        .encode(&mut bytes, &WriteOptions::new(encoding).schema(&SCHEMA))
        .unwrap();
    T::decode(&bytes, &ReadOptions::strict().schema(&SCHEMA))
        .unwrap()
        .value
}

fn by_netconf(error: &Error) -> Vec<RpcError> {
    through(&Reply::<Datastore>::faults(error), Encoding::Xml).errors
}

fn by_restconf(error: &Error) -> [Vec<RpcError>; 3] {
    let read = |encoding| through(&Errors::from(error), encoding).to_rpc_errors();
    [Encoding::Xml, Encoding::Json, Encoding::Cbor].map(|encoding| read(encoding).unwrap())
}

fn paths(errors: &[RpcError]) -> Vec<&str> {
    let paths = errors
        .iter()
        .map(|error| error.error_path.as_ref().unwrap());
    paths.map(|path| path.as_str()).collect()
}

#[test]
fn each_leaf_that_is_not_unique_is_named_even_if_it_is_a_default() {
    let data = store(r#""net:ports":{"port":[{"name":"a","slot":1},{"name":"e","slot":1}]}"#);
    let error = data.validate().unwrap_err();
    let leaves: [Path; 2] = ["slot", "link/lane"]
        .map(|leaf| format!("/net:ports/port[name='e']/{leaf}").parse().unwrap());
    assert_eq!(error.non_unique(), leaves);
    for errors in by_restconf(&error).into_iter().chain([by_netconf(&error)]) {
        assert_eq!(errors[0].error_info.non_unique, leaves);
        assert_eq!(errors[0].error_info.other, []);
    }
    let xml = Reply::<Datastore>::faults(&error).to_xml().unwrap();
    let element = r#"<non-unique xmlns="urn:ietf:params:xml:ns:yang:1""#;
    assert_eq!(xml.matches(element).count(), 2, "{xml}");
}

#[test]
fn a_missing_choice_is_named() {
    let data = store(r#""net:clock":{"zone":{"name":"z"},"server":["a"]}"#);
    let error = data.validate().unwrap_err();
    assert_eq!(error.missing_choice(), Some("source"));
    for errors in by_restconf(&error).into_iter().chain([by_netconf(&error)]) {
        assert_eq!(
            errors[0].error_info.missing_choice.as_deref(),
            Some("source")
        );
    }
    let xml = Reply::<Datastore>::faults(&error).to_xml().unwrap();
    let element = r#"<missing-choice xmlns="urn:ietf:params:xml:ns:yang:1">source<"#;
    assert!(xml.contains(element), "{xml}");
}

#[test]
fn restconf_names_the_parent_of_a_whole_list_and_netconf_the_list() {
    let too_few = store(r#""net:clock":{"zone":{"name":"z"},"internal":[null]}"#).validate();
    let no_array = Datastore::from_json(r#"{"net:ports":{"port":7}}"#).map(drop);
    for (outcome, list, parent) in [
        (too_few, "/net:clock/server", "/net:clock"),
        (no_array, "/net:ports/port", "/net:ports"),
    ] {
        let error = outcome.unwrap_err();
        assert_eq!(paths(&by_netconf(&error)), [list]);
        for errors in by_restconf(&error) {
            assert_eq!(paths(&errors), [parent]);
        }
    }
}

#[test]
fn the_keys_of_a_resource_identifier_get_their_names() {
    for target in ["/net:ports/port=a", "/net:ports/port=a/nothing"] {
        let changes = Changes::from([Change::delete(target.parse().unwrap())]);
        let error = changes.apply(&mut store("")).unwrap_err();
        assert_eq!(paths(&by_netconf(&error)), ["/net:ports/port[name='a']"]);
    }
}
