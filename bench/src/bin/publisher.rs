//! The cost of one change to a publisher, beside subscriptions that it does not concern.

use std::time::{SystemTime, UNIX_EPOCH};

use yang_bench::Race;
use yang_models::Datastore;
use yang_models::ietf_datastores::Datastore::Running;
use yang_models::ietf_interfaces::interfaces::Interface;
use yang_models::ietf_subscribed_notifications::establish_subscription::Input;
use yang_models::push::publisher::{Origin, Outgoing, Publisher, PublisherOptions, Recipient};
use yang_runtime::{Change, Changes, Document, NodeValue, Path};

const NOW: SystemTime = UNIX_EPOCH;
const LIST: &str = "/ietf-interfaces:interfaces/interface";

fn subscribe(publisher: &mut Publisher<Datastore>, session: u32, filter: &str, trigger: &str) {
    let request = Input::from_json(format!(
        r#"{{"ietf-subscribed-notifications:establish-subscription": {{
            "ietf-yang-push:datastore": "ietf-datastores:running",
            "ietf-yang-push:datastore-xpath-filter": "{LIST}{filter}", {trigger}}}}}"#
    ));
    let established = publisher.establish(session, &request.expect("it is valid"), NOW);
    established.expect("it is accepted");
}

/// Edits `eth0` for a subscriber with `filter`. The `others` watch other interfaces, a few
/// periodically and the rest on change. With `is_guarded`, a hook hides one interface from all.
fn contender(
    interfaces: u32,
    others: u32,
    filter: &str,
    is_guarded: bool,
) -> impl FnMut() -> Outgoing + use<> {
    let mut data = Datastore::default();
    let entries = (0..interfaces).map(|number| Interface {
        description: Some("spare".into()),
        ..Interface::new(format!("eth{number}"))
    });
    data.interfaces.interface.extend(entries);
    let mut options = PublisherOptions::new("pe1".parse().expect("it is a host")).envelope(true);
    if is_guarded {
        let secret: Path = format!("{LIST}[name='eth5']")
            .parse()
            .expect("it is a path");
        let rights = move |node: &Path| !node.starts_with(&secret);
        options = options.access_control(move |_| rights.clone());
    }
    let mut publisher = Publisher::new(options, [(Running, data)]).expect("the defaults hold");
    let on_change = r#""ietf-yang-push:on-change": {"sync-on-start": false}"#;
    let periodic = r#""ietf-yang-push:periodic": {"period": 6000}"#;
    subscribe(&mut publisher, 0, filter, on_change);
    for other in 1..=others {
        let trigger = if other % 1000 == 0 {
            periodic
        } else {
            on_change
        };
        subscribe(
            &mut publisher,
            other,
            &format!("[name='eth{other}']"),
            trigger,
        );
    }

    let edits: [Changes; 2] = ["uplink", "spare"].map(|text| {
        let path = format!("{LIST}[name='eth0']/description").parse();
        let value = NodeValue::leaf(text.to_owned());
        [Change::replace(path.expect("it is a path"), value)].into()
    });
    let mut turn = 1;
    move || {
        turn = 1 - turn;
        let edited = publisher.edit(&Running, &edits[turn], Origin::system(NOW), NOW);
        edited.expect("it applies");
        let taken = publisher.take(&Recipient::Session(0), NOW);
        taken.expect("the change is reported")
    }
}

fn main() {
    let mut race = Race::default();
    for (is_guarded, hook) in [(false, "no"), (true, "yes")] {
        for filter in ["[name='eth0']", "/description"] {
            for (interfaces, others) in [(10, 0), (10_001, 0), (10_001, 10_000)] {
                let name = format!("| `…/interface{filter}` | {hook} | {interfaces} | {others}");
                race.add(name, contender(interfaces, others, filter, is_guarded));
            }
        }
    }
    let times = race.run();
    let times: Vec<_> = times.iter().collect();
    println!(
        "| filter | hook | interfaces | other subscriptions | µs | to the first row of the filter |"
    );
    println!("|---|---|---|---|---|---|");
    for rows in times.chunks(3) {
        for (name, time) in rows {
            println!("{name} | {time:.1} | {:.2} |", time / rows[0].1);
        }
    }
}
