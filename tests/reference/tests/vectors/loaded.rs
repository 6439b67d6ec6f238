//! Every vector gives the same through a loaded schema as through generated types.

use std::sync::LazyLock;

use yang_dynamic::{self as dynamic, Loader};
use yang_models::ietf_subscribed_notifications::establish_subscription;
use yang_models::ietf_yang_instance_data::InstanceDataSet;
use yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo;
use yang_models::ietf_yp_notification::Envelope;
use yang_models::netconf::{Reply, Request};
use yang_models::{Datastore, MessageOf, Notification, Rpc};
use yang_reference_tests::{rfc9254, rfc9254_variant, support};
use yang_runtime::{Document, ReadOptions, Schema};
use yang_test_data::parity::{difference, outcome, outline};
use yang_test_data::{test_data, test_index};

static BASE: LazyLock<&Schema> = LazyLock::new(|| {
    let loader = Loader::new().sources(yang_modules::BASE);
    loader.modules(yang_modules::BASE_MODULES).load().unwrap()
});

/// Reads `bytes` strictly and leniently, as a `G` and as an `L` of the schema `loaded`.
fn compare<G: Document, L: Document>(
    name: &str,
    bytes: &[u8],
    generated: &[&'static Schema],
    loaded: &[&'static Schema],
) {
    for options in [ReadOptions::strict(), ReadOptions::lenient()] {
        let (of_generated, of_loaded) = (
            outcome::<G>(bytes, &options, generated),
            outcome::<L>(bytes, &options, loaded),
        );
        if let Some(difference) = difference(&of_generated, &of_loaded) {
            panic!("{name}, lenient {}: {difference}", options.is_lenient());
        }
    }
}

fn compare_in_base<G: Document, L: Document>(file: &str) {
    let bytes = std::fs::read(test_data(file)).unwrap();
    compare::<G, L>(
        file,
        &bytes,
        &[&yang_models::SCHEMA, &support::SCHEMA],
        &[*BASE, &support::SCHEMA],
    );
}

#[test]
fn the_bundled_modules_have_the_same_nodes() {
    assert_eq!(
        difference(&outline(&yang_models::SCHEMA), &outline(*BASE)),
        None
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_figures_of_the_drafts() {
    let rows = test_index("vectors/drafts/INDEX.tsv");
    for row in rows.iter().filter(|row| !row["file"].ends_with(".diag")) {
        let file = format!("vectors/drafts/{}", row["file"]);
        let compare = match (row["kind"].as_str(), file.contains(".body.")) {
            ("envelope", _) => compare_in_base::<Envelope, dynamic::Structure>,
            ("instance-data", _) => compare_in_base::<InstanceDataSet, dynamic::Structure>,
            ("yang-data", _) => {
                compare_in_base::<EstablishSubscriptionDatastoreErrorInfo, dynamic::Structure>
            }
            ("notification", _) => compare_in_base::<Notification, dynamic::Notification>,
            ("rpc", true) => compare_in_base::<Rpc, dynamic::Rpc>,
            ("rpc", false) => compare_in_base::<Request<Rpc>, Request<dynamic::Rpc>>,
            ("rpc-reply", true) => {
                compare_in_base::<establish_subscription::Output, dynamic::Output>
            }
            ("rpc-reply" | "rpc-error", _) => {
                compare_in_base::<Reply<Datastore>, Reply<dynamic::Datastore>>
            }
            _ => compare_in_base::<MessageOf<Notification>, MessageOf<dynamic::Notification>>,
        };
        compare(&file);
    }
    assert!(rows.len() > 50);
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_messages_and_replies_of_routers() {
    for folder in ["routers", "replies"] {
        let rows = test_index(&format!("vectors/{folder}/INDEX.tsv"));
        for row in &rows {
            let file = format!("vectors/{folder}/{}", row["file"]);
            compare_in_base::<MessageOf<Notification>, MessageOf<dynamic::Notification>>(&file);
            compare_in_base::<Reply<Datastore>, Reply<dynamic::Datastore>>(&file);
        }
        assert!(rows.len() > 20);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_examples_of_rfc_9254() {
    let folder = test_data("vectors/rfc9254");
    let mut sid_files = Vec::from_iter(
        std::fs::read_dir(folder.join("sid"))
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    sid_files.sort();
    let modules = "bar-module event-log example-barmod example-foomod example-port example-types iana-if-type ietf-coreconf ietf-system";
    let loader = Loader::new()
        .search_path(folder.join("yang"))
        .modules(modules.split(' '));
    let plain = sid_files
        .iter()
        .fold(loader, Loader::sid_file)
        .load()
        .unwrap();
    let variant = Loader::new()
        .search_path(folder.join("variant"))
        .search_path(folder.join("yang"))
        .modules(["example-types", "ietf-system"])
        .sid_file(folder.join("variant/ietf-system.sid"))
        .load()
        .unwrap();
    assert_eq!(
        difference(&outline(&rfc9254::SCHEMA), &outline(plain)),
        None
    );
    for vector in crate::rfc9254::vectors() {
        for bytes in [&vector.cbor, vector.json.as_bytes()] {
            let id = vector.id.as_str();
            match (id, vector.path.as_str()) {
                ("6.13.1-2" | "6.13.2-2", _) => compare::<
                    rfc9254_variant::Datastore,
                    dynamic::Datastore,
                >(id, bytes, &[], &[variant]),
                #[cfg(test_data)]
                (_, "/ietf-coreconf:error") => compare::<
                    rfc9254::ietf_coreconf::Error,
                    dynamic::Structure,
                >(id, bytes, &[], &[plain]),
                _ => compare::<rfc9254::Datastore, dynamic::Datastore>(id, bytes, &[], &[plain]),
            }
        }
    }
}
