//! The same messages, with the payload in a tree of a schema that is loaded at run time.

use yang_bench::{Race, Times, Workload};
use yang_dynamic::{Datastore, Loader};
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::ietf_yp_notification::Envelope;
use yang_runtime::{Document, ReadOptions, WriteOptions};

/// A peer, its name in the race, and how many times as fast as that a loaded schema must be.
const GOALS: [(&str, &str, f64); 2] =
    [("generated types", "us", 0.4), ("libyang", "libyang", 10.0)];

pub fn enter<'a>(race: &mut Race<'a>, load: &'a Workload, generated: &Envelope) {
    let loader = Loader::new().sources(yang_modules::BASE);
    let schema = loader.modules(["ietf-interfaces", "iana-if-type"]).load();
    let options = ReadOptions::strict()
        .schema(schema.expect("the modules are sound"))
        .anydata::<PushUpdate>("notification-contents")
        .anydata::<Datastore>("datastore-contents");
    let read = move || {
        Envelope::decode(load.json.as_bytes(), &options)
            .unwrap()
            .value
    };

    let envelope = read();
    let contents = envelope.notification_contents.as_ref();
    let update = contents.and_then(|contents| contents.get::<PushUpdate>());
    let payload = update.and_then(|update| update.datastore_contents.as_ref()?.get::<Datastore>());
    assert!(
        payload.is_some(),
        "the payload is typed by the loaded schema"
    );
    assert_eq!(envelope.to_json().unwrap(), generated.to_json().unwrap());

    race.add("read JSON: loaded", read);
    let (json, mut out) = (WriteOptions::json(), Vec::new());
    race.add("write JSON: loaded", move || {
        out.clear();
        envelope.encode(&mut out, &json).unwrap();
        out.len()
    });
}

pub fn print(times: &[Times; 2]) {
    println!(
        "\n| task, with a loaded schema | peer | small | large | goal |\n|---|---|---|---|---|"
    );
    for task in ["read JSON", "write JSON"] {
        for (peer, name, goal) in GOALS {
            let ratio = |times: &Times| {
                Some(
                    times.get(&format!("{task}: {name}"))?
                        / times.get(&format!("{task}: loaded"))?,
                )
            };
            if let [Some(small), Some(large)] = times.each_ref().map(ratio) {
                println!("| {task} | {peer} | {small:.2} × | {large:.2} × | {goal} × |");
            }
        }
    }
}
