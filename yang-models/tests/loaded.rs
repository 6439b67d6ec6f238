//! A schema that is loaded at run time gives the same results as the types generated from it.

use std::fmt::Debug;
use std::sync::LazyLock;
use std::time::{Duration, UNIX_EPOCH};

use yang_dynamic::Loader;
use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::ietf_subscribed_notifications::establish_subscription;
use yang_models::ietf_yang_instance_data::InstanceDataSet;
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::push::receiver::Distrust;
use yang_models::push::{
    Capabilities, Patch, Proposal, Publisher, PublisherOptions, Receiver, ReceiverOptions,
};
use yang_models::{Datastore, Message, MessageOf, Notification};
use yang_runtime::{
    AnyData, Document, DocumentType, Filter, Path, ReadOptions, Schema, WriteOptions, diff,
};

type Loaded = yang_dynamic::Datastore;

static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| {
    let loader = Loader::new().sources(yang_modules::BASE);
    loader.modules(yang_modules::BASE_MODULES).load().unwrap()
});

const OLD: &str = r#"{"ietf-interfaces:interfaces":{"interface":[
    {"name":"a","type":"iana-if-type:ethernetCsmacd","speed":"10","ietf-ip:ipv4":{"mtu":1500}},
    {"name":"b","description":"spare","type":"iana-if-type:other"}]}}"#;
const NEW: &str = r#"{"ietf-interfaces:interfaces":{"interface":[
    {"name":"a","description":"uplink","type":"iana-if-type:ethernetCsmacd","speed":"20"},
    {"name":"c","type":"iana-if-type:other","speed":"30","higher-layer-if":["a"]}]}}"#;
const CAPABILITIES: &str = r#"{"ietf-system-capabilities:system-capabilities":{
    "ietf-notification-capabilities:subscription-capabilities":{"minimum-update-period":100,
        "on-change-supported":"notifications-for-all-changes-supported"},
    "datastore-capabilities":[{"datastore":"ietf-datastores:operational","per-node-capabilities":[
        {"node-selector":"/ietf-interfaces:interfaces/interface[name='a']/speed",
         "ietf-notification-capabilities:subscription-capabilities":{"on-change-supported":"no-notifications-supported"}}]}]}}"#;
const FILTERS: [&str; 5] = [
    r#""ietf-yang-push:datastore-xpath-filter":"/""#,
    r#""ietf-yang-push:datastore-xpath-filter":"/ietf-interfaces:interfaces/interface[name='a']""#,
    r#""ietf-yang-push:datastore-xpath-filter":"/ietf-interfaces:interfaces/interface/description""#,
    r#""ietf-yang-push:datastore-xpath-filter":"//ietf-interfaces:speed""#,
    r#""ietf-yang-push:datastore-subtree-filter":{"ietf-interfaces:interfaces":{"interface":[{"type":""}]}}"#,
];

fn options() -> ReadOptions {
    ReadOptions::strict().schema(&SCHEMA)
}

fn read<T: Document>(bytes: impl AsRef<[u8]>) -> T {
    T::decode(bytes.as_ref(), &options()).unwrap().value
}

/// The document in JSON, XML and CBOR.
fn written(document: &impl Document) -> [Vec<u8>; 3] {
    [
        WriteOptions::json(),
        WriteOptions::xml(),
        WriteOptions::cbor(),
    ]
    .map(|options| {
        let mut out = Vec::new();
        document.encode(&mut out, &options).unwrap();
        out
    })
}

fn request(filter: &str) -> String {
    format!(
        r#"{{"ietf-subscribed-notifications:establish-subscription":{{{filter},
        "ietf-yang-push:datastore":"ietf-datastores:operational","ietf-yang-push:on-change":{{}}}}}}"#
    )
}

/// What a subscriber gets while the data goes from `OLD` to `NEW`.
fn publish<D: Document>(filter: &str) -> Vec<Message> {
    let now = UNIX_EPOCH + Duration::from_secs(1_735_689_600);
    let settings = PublisherOptions::new("pe1".parse().unwrap())
        .envelope(true)
        .capabilities(read(CAPABILITIES));
    let mut publisher = Publisher::<D>::new(settings, [(Operational, read(OLD))]).unwrap();
    let subscriptions = format!(
        r#"{{"ietf-subscribed-notifications:subscriptions":{{"subscription":[{{"id":1,{filter},
        "ietf-yang-push:datastore":"ietf-datastores:operational","ietf-yang-push:on-change":{{}},
        "receivers":{{"receiver":[{{"name":"collector"}}]}}}}]}}}}"#
    );
    assert_eq!(
        publisher.configure(&read(subscriptions), &Default::default(), now),
        []
    );
    let edited = publisher.edit_with(
        &Operational,
        |data| *data = read(NEW),
        Origin::system(now),
        now,
    );
    edited.unwrap();
    let to = Recipient::Configured("collector".into());
    std::iter::from_fn(|| Some(publisher.take(&to, now)?.message)).collect()
}

fn assert_asks_for_a_schema<T: Debug>(outcome: yang_runtime::Result<T>) {
    assert!(outcome.unwrap_err().reason().contains("loaded schema"));
}

#[test]
fn a_publisher_sends_the_same_and_a_receiver_mirrors_it() {
    for filter in FILTERS {
        let (generated, loaded) = (publish::<Datastore>(filter), publish::<Loaded>(filter));
        let sent = Vec::from_iter(generated.iter().map(written));
        assert_eq!(sent.len(), 3, "a start, a full copy and a patch: {filter}");
        assert_eq!(Vec::from_iter(loaded.iter().map(written)), sent, "{filter}");

        let mut typed = Receiver::<Datastore>::new();
        generated
            .iter()
            .for_each(|message| drop(typed.receive(message)));
        let expected = written(typed.mirror("pe1", 1).unwrap());
        let mirrors = || Receiver::<Loaded>::with_schema(&SCHEMA, ReceiverOptions::new());
        for encoding in 0..3 {
            let mut receiver = mirrors();
            for forms in &sent {
                let message: MessageOf<yang_dynamic::Notification> = read(&forms[encoding]);
                assert_eq!(written(&message)[encoding], forms[encoding]);
                assert_eq!(receiver.receive(&message).warnings, []);
            }
            assert_eq!(
                written(receiver.mirror("pe1", 1).unwrap()),
                expected,
                "{filter}"
            );
        }
        // Without the wire, the payload is typed already, by either kind of schema.
        for messages in [generated, loaded] {
            let mut receiver = mirrors();
            messages
                .iter()
                .for_each(|message| drop(receiver.receive(message)));
            assert_eq!(
                written(receiver.mirror("pe1", 1).unwrap()),
                expected,
                "{filter}"
            );
        }
    }
}

#[test]
fn a_payload_is_typed_in_the_same_pass_or_later() {
    let update = &publish::<Datastore>(FILTERS[0])[1];
    for bytes in written(update) {
        for options in [options(), options().anydata::<Loaded>("datastore-contents")] {
            let message = Message::decode(&bytes, &options).unwrap().value;
            assert_eq!(written(&message), written(update));
            let Notification::PushUpdate(update) = message.notification else {
                panic!("it is an update");
            };
            let payload: Loaded = update
                .datastore_contents
                .unwrap()
                .decode_with(&options)
                .unwrap()
                .value;
            assert!(
                payload
                    .to_json()
                    .unwrap()
                    .contains(r#""ietf-ip:ipv4":{"mtu":1500}"#)
            );
        }
    }
}

#[test]
fn a_typed_payload_is_read_again_for_another_loaded_schema() {
    let loader = Loader::new().sources(yang_modules::BASE);
    let without_ip = loader
        .modules(["ietf-interfaces", "iana-if-type"])
        .load()
        .unwrap();
    let payload = AnyData::new(read::<Loaded>(OLD));
    let decoded = payload
        .decode_with::<Loaded>(&ReadOptions::lenient().schema(without_ip))
        .unwrap();
    assert!(std::ptr::eq(
        decoded.value.document_type().schema().unwrap(),
        without_ip
    ));
    assert_eq!(decoded.warnings.len(), 1);
}

#[test]
fn a_patch_has_the_same_edits_and_makes_the_same_tree() {
    let changes = diff(&read::<Datastore>(OLD), &read(NEW));
    let expected = written(&YangPatch::from_changes::<Datastore>("p", &changes).unwrap());
    let (old, new): (Loaded, Loaded) = (read(OLD), read(NEW));
    let patch = YangPatch::from_changes_in(*SCHEMA, "p", &Path::root(), &diff(&old, &new));
    assert_eq!(written(&patch.unwrap()), expected);
    for bytes in expected {
        let changes = read::<YangPatch>(bytes)
            .to_changes::<Loaded>(&options())
            .unwrap()
            .value;
        let mut tree = old.clone();
        changes.apply(&mut tree).unwrap();
        assert_eq!(tree, new);
    }
}

#[test]
fn instance_data_lists_the_same_modules() {
    let expected = written(&InstanceDataSet::with_content("lab", read::<Datastore>(OLD)).unwrap());
    assert_eq!(
        written(&InstanceDataSet::with_content("lab", read::<Loaded>(OLD)).unwrap()),
        expected
    );
    for bytes in expected {
        let content = read::<InstanceDataSet>(bytes).content::<Loaded>(&options());
        assert_eq!(content.unwrap().value, read(OLD));
    }
}

#[test]
fn capabilities_are_read_and_checked_alike() {
    let generated = Capabilities::new(&read::<Datastore>(CAPABILITIES)).unwrap();
    let loaded = Capabilities::new(&read::<Loaded>(CAPABILITIES)).unwrap();
    let ty = DocumentType::new(*SCHEMA).unwrap();
    let mut unreported = Vec::new();
    for filter in FILTERS {
        let proposal =
            Proposal::from_request(&read::<establish_subscription::Input>(request(filter)))
                .unwrap();
        assert_eq!(
            Proposal::from_request(&read::<yang_dynamic::Rpc>(request(filter))),
            Some(proposal.clone())
        );
        let accepted = loaded.check_in(ty, &proposal).unwrap();
        assert_eq!(
            generated.check::<Datastore>(&proposal),
            Ok(accepted.clone())
        );
        unreported.push(accepted.unreported.len());
    }
    assert_eq!(unreported, [1, 1, 0, 1, 0]);
}

#[test]
fn a_call_without_a_schema_says_so() {
    let strict = ReadOptions::strict();
    let update = &publish::<Datastore>(FILTERS[0])[1];
    assert_asks_for_a_schema(MessageOf::<yang_dynamic::Notification>::from_json(
        update.to_json().unwrap(),
    ));
    assert_asks_for_a_schema(YangPatch::from_changes::<Loaded>("p", &Default::default()));
    assert_asks_for_a_schema(YangPatch::new("p".into()).to_changes::<Loaded>(&strict));

    let mut receiver = Receiver::<Loaded>::new();
    receiver.receive(update);
    match receiver.subscription("pe1", 1).unwrap().mirror().data() {
        Err(Distrust::Failed(error)) => assert_asks_for_a_schema::<()>(Err(error)),
        other => panic!("{other:?}"),
    }
    let filter = Filter::xpath("/ietf-interfaces:interfaces".parse().unwrap());
    assert!(filter.modules::<Loaded>().is_empty());
    assert_eq!(filter.prefixes::<Loaded>(), [Path::root()]);
}
