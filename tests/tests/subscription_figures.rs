//! The RPC figures of the filter and versioning drafts, sent to a publisher.

use std::time::{Duration, UNIX_EPOCH};

use yang_models::ietf_datastores::Datastore::{Operational, Running};
use yang_models::ietf_subscribed_notifications::{
    establish_subscription::Output, modify_subscription,
};
use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo as Info;
use yang_models::netconf::{ErrorTag, Reply, Request};
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::push::{ModuleVersion, Publisher, PublisherOptions};
use yang_runtime::{Container, Document, DocumentType, Extra, Module, ReadOptions, Schema, Yang};
use yang_test_data::test_data;

static EXAMPLE: Module = Module::new("example-sample-data", "https://example.com/sample-data/1.0")
    .with_revision("2023-09-17");
static SCHEMA: Schema = Schema::new(&[&EXAMPLE]).with_datastore(DocumentType::of::<Data>());

#[derive(Clone, Yang)]
#[yang(datastore, schema = SCHEMA)]
struct Data {
    #[yang(container = "foo", module = EXAMPLE)]
    foo: Container<Foo>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = EXAMPLE)]
struct Foo {
    #[yang(leaf = "count")]
    count: Option<u8>,
    extra: Extra,
}

fn publisher(first_id: u32) -> Publisher<Data> {
    let options = PublisherOptions::new("pe1".parse().unwrap()).first_id(first_id);
    let datastores = [Running, Operational].map(|name| (name, Data::default()));
    Publisher::new(options, datastores).unwrap()
}

fn figure<T: Document>(name: &str) -> T {
    let bytes = std::fs::read(test_data(&format!("vectors/drafts/{name}.xml"))).unwrap();
    let options = ReadOptions::strict().schema(&SCHEMA);
    T::decode(&bytes, &options).unwrap().value
}

/// The reply as a client reads it.
fn send<T: Document>(publisher: &mut Publisher<Data>, name: &str) -> Reply<T> {
    let reply = publisher.answer(1, &figure::<Request>(name), UNIX_EPOCH);
    Reply::from_xml(reply.to_xml().unwrap()).unwrap()
}

fn assert_is_figure(reply: Reply<Output>, name: &str) {
    let expected: Reply<Output> = figure(name);
    assert_eq!(reply.message_id, expected.message_id);
    assert_eq!(reply.into_result(), Ok(expected.content));
}

/// How many messages an edit by `session` brings the subscriber.
fn messages_for_edit(publisher: &mut Publisher<Data>, session: u32) -> usize {
    let count = |data: &mut Data| *data.foo.count.get_or_insert(0) += 1;
    let origin = Origin::session(session, UNIX_EPOCH);
    while publisher.take(&Recipient::Session(1), UNIX_EPOCH).is_some() {}
    (publisher.edit_with(&Running, count, origin, UNIX_EPOCH)).unwrap();
    std::iter::from_fn(|| publisher.take(&Recipient::Session(1), UNIX_EPOCH)).count()
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_filter_requests_get_their_replies_and_switch_the_subscribers_own_edits_off_and_on() {
    for request in ["filter-fig1-establish", "filter-fig1-establish.padded"] {
        let mut publisher = publisher(1011);
        assert_is_figure(send(&mut publisher, request), "filter-fig2-reply.printed");
        assert_eq!(
            [1, 2].map(|id| messages_for_edit(&mut publisher, id)),
            [0, 1]
        );

        let reply: Reply<modify_subscription::Output> = send(&mut publisher, "filter-fig3-modify");
        assert_eq!(reply.message_id.as_deref(), Some("102"));
        assert_eq!(reply.into_result(), Ok(None));
        assert_eq!(
            [1, 2].map(|id| messages_for_edit(&mut publisher, id)),
            [1, 1]
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_versioning_request_gets_its_id_if_the_revision_is_there() {
    for request in [
        "versioning-fig1-establish",
        "versioning-fig1-establish.padded",
    ] {
        let mut publisher = publisher(52);
        assert_is_figure(
            send(&mut publisher, request),
            "versioning-fig2-reply.printed",
        );
        let next = UNIX_EPOCH + Duration::from_secs(5);
        assert_eq!(publisher.next_call(), Some(next));
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_versioning_request_gets_the_error_of_figure_3_with_the_tag_of_table_1() {
    let mut publisher = publisher(52);
    let later = ModuleVersion::new(EXAMPLE.name(), "2024-01-01");
    publisher.set_module_versions([later], UNIX_EPOCH).unwrap();
    let reply: Reply<Output> = send(&mut publisher, "versioning-fig1-establish");
    let expected: Reply<Output> = figure("versioning-fig3-error");
    assert_eq!(reply.message_id, expected.message_id);
    let ([error], [expected]) = (&reply.errors[..], &expected.errors[..]) else {
        panic!("{reply:?}");
    };
    assert_eq!(error.error_type, expected.error_type);
    assert_eq!(error.error_severity, expected.error_severity);
    assert_eq!(error.error_tag, ErrorTag::InvalidValue);
    // RFC 8640 has the identity in the `error-app-tag`, and not again in the `error-info`.
    let reason = expected.info::<Info>().unwrap().reason.unwrap();
    assert_eq!(error.error_app_tag, Some(reason.to_string()));
    assert_eq!(error.info::<Info>(), None);
}
