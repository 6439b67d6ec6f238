//! Publishers that speak other sets than `BASE`, generated and loaded.

use std::sync::LazyLock;

use yang_dynamic::Loader;
use yang_models::ietf_datastores::Datastore::Running;
use yang_models::netconf::{Reply, Request, RpcError};
use yang_models::push::publisher::{Origin, PublisherOptions, Recipient};
use yang_models::push::{Capabilities, ModuleVersion, Publisher, Receiver};
use yang_models::{MessageOf, Style, v2026};
use yang_runtime::{Document, Encoding, ReadOptions, Schema, WriteOptions};

use crate::capabilities::capabilities;
use crate::lab::{self, Alarm, Data};
use crate::rig::{SESSION, at, data, on_change, periodic, receiver, refusal};

type Loaded = Publisher<Data, yang_dynamic::Notification>;
type Output = v2026::ietf_subscribed_notifications::establish_subscription::Output;

const TENANT: &str = r#"module tenant {
    yang-version 1.1; namespace "urn:tenant"; prefix t;
    import ietf-subscribed-notifications { prefix sn; }
    augment /sn:establish-subscription/sn:input { leaf tenant { type string; } }
    augment /sn:subscriptions/sn:subscription { leaf tenant { type string; } leaf note { type string; } }
    augment /sn:subscription-started { leaf tenant { type string; } }
}"#;

/// `TRANSPORTS` with a module of the user's.
static OWN: LazyLock<&Schema> = LazyLock::new(|| {
    let loader = Loader::new()
        .sources(yang_modules::TRANSPORTS)
        .sources([("tenant.yang", TENANT)]);
    loader
        .modules(yang_modules::TRANSPORTS_MODULES)
        .module("tenant")
        .load()
        .unwrap()
});

fn options() -> PublisherOptions {
    PublisherOptions::new("pe1".parse().unwrap()).first_id(1)
}

fn publisher<N: Document>(set: &'static Schema, options: PublisherOptions) -> Publisher<Data, N> {
    let start = data(r#"{"lab:lab": {"title": "t", "port": [{"name": "a", "speed": 1}]}}"#);
    Publisher::with_schema(set, options, [(Running, start)]).unwrap()
}

fn read<T: Document>(set: &'static Schema, text: impl AsRef<[u8]>) -> T {
    let options = ReadOptions::strict().schema(set).schema(&lab::SCHEMA);
    T::decode(text.as_ref(), &options).unwrap().value
}

fn write(document: &impl Document, encoding: Encoding) -> Vec<u8> {
    let mut out = Vec::new();
    document
        .encode(&mut out, &WriteOptions::new(encoding).schema(&lab::SCHEMA))
        .unwrap();
    out
}

fn json(document: &impl Document) -> String {
    String::from_utf8(write(document, Encoding::Json)).unwrap()
}

fn establishing<R: Document>(set: &'static Schema, members: &str) -> R {
    read(
        set,
        format!(r#"{{"ietf-subscribed-notifications:establish-subscription": {{{members}}}}}"#),
    )
}

fn subscriptions<T: Document>(set: &'static Schema, members: &str) -> T {
    read(
        set,
        format!(r#"{{"ietf-subscribed-notifications:subscriptions": {{{members}}}}}"#),
    )
}

fn taken<N: Document>(publisher: &mut Publisher<Data, N>, to: &Recipient) -> Vec<MessageOf<N>> {
    std::iter::from_fn(|| Some(publisher.take(to, at(0))?.message)).collect()
}

fn names<N: Document>(messages: &[MessageOf<N>]) -> String {
    let names = messages
        .iter()
        .map(|message| message.notification.view().schema().name());
    Vec::from_iter(names).join(" ").replace("subscription-", "")
}

/// A dynamic subscription from an XML request to the receiver's mirror, in each encoding.
fn serves_a_session<N: Document, R: Document, O: Document>(set: &'static Schema) {
    let mut publisher = publisher::<N>(set, options().envelope(true));
    let filter = r#"{"lab:lab": {"port": [{"name": "a"}, {"name": "b"}]}}"#;
    let demand = r#", "ietf-yang-push-revision:module-version-subs": [{"name": "lab", "revision": "2025-01-01"}]"#;
    let request = Request::new(
        "1",
        establishing::<R>(set, &(on_change(filter, "") + demand)),
    );
    let request: Request<R> = read(set, write(&request, Encoding::Xml));
    let reply: Reply<O> = publisher.answer_as(1, &request, at(0));
    assert!(
        reply.to_xml().unwrap().contains(">1</id>"),
        "{:?}",
        reply.errors
    );
    let change = |data: &mut Data| {
        data.lab.port.get_mut("a").unwrap().speed = None;
        data.lab.port.insert(lab::Port::new("b".into()));
    };
    publisher
        .edit_with(&Running, change, Origin::system(at(0)), at(0))
        .unwrap();

    let messages = taken(&mut publisher, &SESSION);
    assert_eq!(names(&messages), "push-update push-change-update");
    assert_eq!(messages[1].header.style, Style::ContentsEnvelope);
    assert!(json(&messages[1]).contains("ietf-yp-observation:timestamp"));
    for encoding in [Encoding::Xml, Encoding::Json, Encoding::Cbor] {
        let mut receiver = Receiver::<Data>::new();
        for message in &messages {
            let message: MessageOf<N> = read(set, write(message, encoding));
            assert_eq!(receiver.receive(&message).warnings, []);
        }
        let expected = data(r#"{"lab:lab": {"port": [{"name": "a"}, {"name": "b"}]}}"#);
        assert_eq!(receiver.mirror("pe1", 1), Some(&expected), "{encoding}");
    }
    let delete = r#"{"ietf-subscribed-notifications:delete-subscription": {"id": 1}}"#;
    assert!(matches!(
        publisher.perform::<O>(1, &read::<R>(set, delete), at(0)),
        Ok(None)
    ));
    assert!(publisher.subscriptions().subscription.is_empty());
}

#[test]
fn it_speaks_v2026() {
    serves_a_session::<v2026::Notification, v2026::Rpc, Output>(&v2026::SCHEMA);
}

#[test]
fn it_speaks_a_loaded_set() {
    serves_a_session::<yang_dynamic::Notification, yang_dynamic::Rpc, yang_dynamic::Output>(&OWN);
}

#[test]
#[cfg(feature = "transports")]
fn it_speaks_the_generated_set_with_transports() {
    use yang_models::transports::ietf_subscribed_notifications::establish_subscription::Output;
    use yang_models::transports::{Notification, Rpc, SCHEMA};
    serves_a_session::<Notification, Rpc, Output>(&SCHEMA);
}

#[test]
fn a_type_of_another_set_is_refused_at_the_start() {
    assert!(Publisher::<Data, v2026::Notification>::with_schema(&OWN, options(), []).is_err());
    assert!(Publisher::<Data, Alarm>::with_schema(&lab::SCHEMA, options(), []).is_err());
    let mut publisher = publisher::<v2026::Notification>(&v2026::SCHEMA, options());
    let request: v2026::Rpc = establishing(&v2026::SCHEMA, &on_change("", ""));
    assert!(publisher.perform::<Alarm>(1, &request, at(0)).is_err());
    assert!(
        publisher
            .establish_restconf::<Output>(1, &request, "https://a", at(0))
            .is_err()
    );
    assert!(publisher.subscriptions().subscription.is_empty());
}

#[test]
fn versions_have_the_names_of_the_set_in_errors_and_notifications() {
    let set = &v2026::SCHEMA;
    let mut publisher = publisher::<v2026::Notification>(set, options());
    let version = ModuleVersion::new("lab", "2025-01-01").with_label("1.2.0".parse().unwrap());
    publisher.set_module_versions([version], at(0)).unwrap();
    let mut ask = |version: &str, options: ReadOptions| {
        let request = format!(
            r#"{{"ietf-subscribed-notifications:establish-subscription": {{{},
            "ietf-yang-push-revision:module-version-subs": [{{"name": "lab", "version": "{version}"}}]}}}}"#,
            on_change("/lab:lab/title", "")
        );
        let request = v2026::Rpc::decode(request.as_bytes(), &options)
            .unwrap()
            .value;
        publisher.perform::<Output>(1, &request, at(0))
    };
    let error: RpcError = ask("2.0.0", ReadOptions::strict()).unwrap_err();
    let path = error.error_path.as_ref().unwrap().to_string();
    assert!(path.ends_with(":module-version-subs[name='lab']"), "{path}");
    assert_eq!(
        refusal(Err::<(), _>(error)),
        "invalid-value version-unsupported"
    );
    assert_eq!(
        refusal(ask("two", ReadOptions::lenient())),
        "invalid-value -"
    );
    ask("1.1.0", ReadOptions::strict()).unwrap();

    publisher.set_content_id("c2", at(0)).unwrap();
    publisher.set_content_id("c2", at(0)).unwrap();
    let messages = taken(&mut publisher, &SESSION);
    assert_eq!(names(&messages), "push-update modified");
    let expected = r#":module-version":[{"name":"lab","revision":"2025-01-01","version":"1.2.0"}],"ietf-yang-push-revision:yang-library-content-id":"c2""#;
    assert!(
        json(&messages[1]).contains(expected),
        "{}",
        json(&messages[1])
    );
    let state: v2026::Datastore = publisher.state().unwrap();
    assert!(json(&state).contains(r#":module-version-subs":[{"name":"lab","version":"1.1.0"}]"#));
}

#[test]
fn events_of_any_set_arrive() {
    let mut publisher = publisher::<v2026::Notification>(&v2026::SCHEMA, options());
    let request: v2026::Rpc = establishing(&v2026::SCHEMA, r#""stream": "NETCONF""#);
    publisher.perform::<Output>(1, &request, at(0)).unwrap();
    let update = yang_models::ietf_yang_library::YangLibraryUpdate::new("c1".into());
    publisher.publish("NETCONF", update, at(0)).unwrap();
    publisher.publish("NETCONF", Alarm::new(3), at(0)).unwrap();
    let messages = taken(&mut publisher, &SESSION);
    assert!(matches!(
        messages[0].notification,
        v2026::Notification::YangLibraryUpdate(_)
    ));
    let xml = String::from_utf8(write(&messages[1], Encoding::Xml)).unwrap();
    assert!(
        xml.contains(r#"<alarm xmlns="urn:lab"><severity>3</severity>"#),
        "{xml}"
    );
}

#[test]
fn in_v2026_the_configuration_switches_the_envelope_and_that_ends_all_in_the_old_header() {
    let set = &v2026::SCHEMA;
    let mut publisher = publisher::<v2026::Notification>(set, options());
    let config = |is_on: bool| -> v2026::Datastore {
        let entry = crate::rig::entry(7, r#""stream": "NETCONF""#, &["r"]);
        subscriptions(
            set,
            &format!(
                r#""subscription": [{entry}], "ietf-yp-notification:enable-notification-envelope": {is_on}"#
            ),
        )
    };
    let request: v2026::Rpc = establishing(set, r#""stream": "NETCONF""#);
    publisher.perform::<Output>(1, &request, at(0)).unwrap();
    for is_on in [false, true, true] {
        assert_eq!(publisher.configure_from(&config(is_on), at(0)).unwrap(), []);
    }
    assert_eq!(names(&taken(&mut publisher, &SESSION)), "terminated");
    let messages = taken(&mut publisher, &receiver("r"));
    assert_eq!(names(&messages), "started terminated started");
    let styles = Vec::from_iter(messages.iter().map(|message| message.header.style));
    assert_eq!(
        styles,
        [Style::Netconf, Style::Netconf, Style::ContentsEnvelope]
    );

    let old = yang_models::ietf_yp_notification::enable_notif_envelope::Input::default();
    assert_eq!(
        refusal(publisher.perform::<Output>(1, &old, at(0))),
        "operation-not-supported -"
    );
}

/// Two subscriptions whose receivers have one name, and refer to these instances.
fn with_instances(refs: [&str; 2], port: u16) -> yang_dynamic::Datastore {
    let entry = |id: usize, transport| {
        format!(
            r#"{{"id": {id}, {}, "tenant:tenant": "blue", "tenant:note": "n", "transport": "{transport}",
            "encoding": "ietf-udp-notif-transport:encode-cbor", "receivers": {{"receiver": [
                {{"name": "main", "ietf-subscribed-notif-receivers:receiver-instance-ref": "{}"}}]}}}}"#,
            periodic("/lab:lab/title", r#""period": 100"#),
            refs[id - 1],
        )
    };
    let members = format!(
        r#""subscription": [{}, {}], "ietf-subscribed-notif-receivers:receiver-instances": {{"receiver-instance": [
            {{"name": "udp", "ietf-udp-notif-transport:udp-notif-receiver": {{"remote-address": "192.0.2.1", "remote-port": {port}}}}},
            {{"name": "web", "ietf-https-notif-transport:https-receiver": {{
                "capabilities-endpoint": {{"uri": "https://c.example/capabilities"}},
                "relay-notification-endpoint": {{"uri": "https://c.example/relay"}}}}}}]}}"#,
        entry(1, "ietf-udp-notif-transport:udp-notif"),
        entry(2, "ietf-https-notif-transport:https"),
    );
    subscriptions(&OWN, &members)
}

#[test]
fn receivers_go_by_their_instances_and_start_again_when_those_move() {
    let mut publisher: Loaded = publisher(&OWN, options());
    assert_eq!(
        publisher
            .configure_from(&with_instances(["udp", "web"], 10_003), at(0))
            .unwrap(),
        []
    );
    assert_eq!(publisher.ready(), [receiver("udp"), receiver("web")]);
    let started = publisher.take(&receiver("udp"), at(0)).unwrap();
    assert_eq!(started.encoding, Some(Encoding::Cbor));
    let started = json(&started.message);
    assert!(
        started.contains(r#""transport":"ietf-udp-notif-transport:udp-notif""#),
        "{started}"
    );
    assert!(
        started.contains(r#""tenant:tenant":"blue""#) && !started.contains("note"),
        "{started}"
    );
    let state = json(&publisher.state::<yang_dynamic::Datastore>().unwrap());
    assert!(
        state.contains(
            r#""state":"active","ietf-subscribed-notif-receivers:receiver-instance-ref":"udp""#
        ),
        "{state}"
    );
    taken(&mut publisher, &receiver("web"));

    publisher
        .configure_from(&with_instances(["udp", "web"], 10_004), at(0))
        .unwrap();
    assert_eq!(names(&taken(&mut publisher, &receiver("udp"))), "started");
    assert_eq!(publisher.ready(), []);
    let error = publisher
        .configure_from(&with_instances(["udp", "none"], 1), at(0))
        .unwrap_err();
    assert!(
        error
            .path()
            .ends_with("[id='2']/receivers/receiver[name='main']"),
        "{error}"
    );
    publisher
        .configure_from(&with_instances(["udp", "udp"], 10_004), at(0))
        .unwrap();
    assert_eq!(
        names(&taken(&mut publisher, &receiver("web"))),
        "terminated"
    );
    assert_eq!(names(&taken(&mut publisher, &receiver("udp"))), "started");
}

#[test]
fn with_its_module_the_uri_is_typed_and_the_users_leaves_are_in_the_state() {
    let mut publisher: Loaded = publisher(&OWN, options());
    let request: yang_dynamic::Rpc =
        establishing(&OWN, r#""stream": "NETCONF", "tenant:tenant": "red""#);
    let output: yang_dynamic::Output = publisher
        .establish_restconf(1, &request, "https://a/7", at(0))
        .unwrap();
    let modify = r#"{"ietf-subscribed-notifications:modify-subscription": {"id": 1, "stream-xpath-filter": "/lab:alarm"}}"#;
    let modify: yang_dynamic::Rpc = read(&OWN, modify);
    publisher
        .perform::<yang_dynamic::Output>(1, &modify, at(0))
        .unwrap();
    let modified = taken(&mut publisher, &SESSION).remove(0).notification;
    for top in [output.view(), modified.view()] {
        let uri = top
            .child("ietf-restconf-subscribed-notifications:uri")
            .unwrap();
        assert_eq!(uri.value().unwrap().to_string(), "https://a/7");
    }
    assert!(
        json(&publisher.state::<yang_dynamic::Datastore>().unwrap())
            .contains(r#""tenant:tenant":"red""#)
    );
}

fn of_rfc_9196(selectors: [&str; 2]) -> v2026::Datastore {
    const STATED: &str = "ietf-notification-capabilities:subscription-capabilities";
    let [first, second] = selectors.map(|selector| {
        let period = selector.len();
        format!(r#"{{"node-selector": "{selector}", "{STATED}": {{"minimum-update-period": {period}}}}}"#)
    });
    let json = format!(
        r#"{{"ietf-system-capabilities:system-capabilities": {{
        "{STATED}": {{"periodic-notifications-supported": "config-changes state-changes", "max-nodes-per-update": 50}},
        "datastore-capabilities": [{{"datastore": "ietf-datastores:running", "per-node-capabilities": [{first}, {second}]}}]}}}}"#
    );
    read(&v2026::SCHEMA, json)
}

/// Whether the publisher, and what it advertises, allow a period of 8 for the title.
fn allows_eight<N: Document>(
    mut publisher: Publisher<Data, N>,
    state: &impl Document,
) -> [bool; 2] {
    let request = crate::rig::establishing(&periodic("/lab:lab/title", r#""period": 8"#));
    let limits = Capabilities::new(state)
        .unwrap()
        .at("running", &"/lab:lab/title".parse().unwrap());
    [
        publisher.establish(1, &request, at(0)).is_ok(),
        limits.periods.unwrap().allows(8),
    ]
}

#[test]
fn capabilities_of_rfc_9196_are_kept_and_advertised_in_their_order() {
    for (selectors, expected) in [
        (["/lab:lab", "/lab:lab/title"], true),
        (["/lab:lab/title", "/lab:lab"], false),
    ] {
        let options = options().capabilities_from(&of_rfc_9196(selectors));
        let publisher = publisher::<v2026::Notification>(&v2026::SCHEMA, options);
        let state: v2026::Datastore = publisher.state().unwrap();
        let advertised = json(&state);
        for member in [
            r#""max-nodes-per-update":50"#,
            r#""envelope":true"#,
            "observation-time-supported\":true",
        ] {
            assert!(advertised.contains(member), "{advertised}");
        }
        assert_eq!(allows_eight(publisher, &state), [expected; 2]);
    }
}

#[test]
fn capabilities_change_their_form_only_if_they_keep_their_meaning() {
    let nodes = [
        ("/lab:lab", r#""minimum-update-period": 8"#),
        ("/lab:lab/title", r#""minimum-update-period": 9"#),
    ];
    let of_draft = options().capabilities(capabilities("", &nodes));
    let later = publisher::<v2026::Notification>(&v2026::SCHEMA, of_draft);
    let state: v2026::Datastore = later.state().unwrap();
    assert_eq!(allows_eight(later, &state), [false; 2]);

    let base = |selectors| {
        Publisher::new(
            options().capabilities_from(&of_rfc_9196(selectors)),
            [(Running, Data::default())],
        )
    };
    let earlier = base(["/lab:lab/title", "/lab:lab"]).unwrap();
    let state = earlier.capabilities().clone();
    assert_eq!(
        state.subscription_capabilities.max_objects_per_update,
        Some(50)
    );
    assert_eq!(allows_eight(earlier, &state), [false; 2]);
    let error = base(["/lab:lab", "/lab:lab/title"]).unwrap_err();
    assert!(error.to_string().contains("precedence"), "{error}");
}

#[test]
fn by_default_it_advertises_everything_in_the_form_of_its_set() {
    let state: v2026::Datastore = publisher::<v2026::Notification>(&v2026::SCHEMA, options())
        .state()
        .unwrap();
    assert_eq!(
        read::<v2026::Datastore>(&v2026::SCHEMA, json(&state)),
        state
    );
    assert!(json(&state).contains(r#""on-change-supported":"config-changes state-changes""#));
}

#[test]
fn what_a_small_set_lacks_is_left_out_or_ends_the_subscription() {
    let loader = Loader::new()
        .sources(yang_modules::V2026)
        .modules(["ietf-yang-push", "ietf-datastores"]);
    let set = loader
        .features("ietf-subscribed-notifications", ["configured"])
        .load()
        .unwrap();
    let mut publisher: Loaded = publisher(set, options());
    let entries = [(1, ""), (2, "/lab:lab")]
        .map(|(id, filter)| crate::rig::entry(id, &on_change(filter, ""), &["r"]));
    let config: yang_models::Datastore = subscriptions(
        &yang_models::SCHEMA,
        &format!(r#""subscription": [{}]"#, entries.join(",")),
    );
    publisher.configure_from(&config, at(0)).unwrap();
    let messages = taken(&mut publisher, &receiver("r"));
    assert_eq!(names(&messages), "started push-update terminated");
    for message in &messages {
        read::<MessageOf<yang_dynamic::Notification>>(set, json(message));
    }
}

#[test]
fn a_subscriber_cannot_state_what_is_the_publishers_to_state() {
    let mut publisher: Loaded = publisher(&OWN, options());
    let request = br#"{"ietf-subscribed-notifications:establish-subscription": {"stream": "NETCONF",
        "ietf-restconf-subscribed-notifications:uri": "https://elsewhere", "tenant:note": "elsewhere"}}"#;
    let request = yang_dynamic::Rpc::decode(request, &ReadOptions::lenient().schema(&OWN));
    (publisher.perform::<yang_dynamic::Output>(1, &request.unwrap().value, at(0))).unwrap();
    let state = json(&publisher.state::<yang_dynamic::Datastore>().unwrap());
    assert!(!state.contains("elsewhere"), "{state}");
}
