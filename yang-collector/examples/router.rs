//! A router with two subscriptions to its interfaces. It writes a minute of UDP-notif as a packet
//! capture to standard output, for `yang-collector --pcap -`.

use std::io::{self, IsTerminal};
use std::time::{Duration, SystemTime};

use yang_collector::capture::{CaptureWriter, Datagram};
use yang_models::Datastore;
use yang_models::ietf_datastores::Datastore::Operational;
use yang_models::ietf_interfaces::interfaces::interface::OperStatus;
use yang_models::push::publisher::{Origin, Recipient};
use yang_models::push::{Publisher, PublisherOptions};
use yang_models::udp_notif::{MediaType, Splitter};
use yang_runtime::Document;

const DATA: &str = r#"{"ietf-interfaces:interfaces": {"interface": [
    {"name": "eth0", "type": "iana-if-type:ethernetCsmacd", "oper-status": "up"},
    {"name": "eth1", "type": "iana-if-type:ethernetCsmacd", "oper-status": "up"}]}}"#;

const CONFIGURATION: &str = r#"{"ietf-subscribed-notifications:subscriptions": {"subscription": [
    {"id": 1, "receivers": {"receiver": [{"name": "collector"}]},
     "ietf-yang-push:datastore": "ietf-datastores:operational",
     "ietf-yang-push:datastore-xpath-filter": "/ietf-interfaces:interfaces/interface",
     "ietf-yang-push:periodic": {"period": 3000}},
    {"id": 2, "receivers": {"receiver": [{"name": "collector"}]},
     "ietf-yang-push:datastore": "ietf-datastores:operational",
     "ietf-yang-push:datastore-xpath-filter": "/ietf-interfaces:interfaces/interface/oper-status",
     "ietf-yang-push:on-change": {"sync-on-start": false}}]}}"#;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if io::stdout().is_terminal() {
        return Err("the capture is binary; send it to a file or a pipe".into());
    }
    let start = SystemTime::now();
    let options = PublisherOptions::new("pe1.example.net".parse()?).envelope(true);
    let mut publisher = Publisher::new(options, [(Operational, Datastore::from_json(DATA)?)])?;
    let configuration = Datastore::from_json(CONFIGURATION)?;
    let refusals = publisher.configure(&configuration.subscriptions, &configuration.filters, start);
    assert!(refusals.is_empty(), "{refusals:?}");

    // Segments this small show that the collector joins them.
    let mut splitter = Splitter::new(1, 0x5eed).max_segment_size(256);
    let mut capture = CaptureWriter::new(io::stdout().lock())?;
    for second in 0..=60 {
        let now = start + Duration::from_secs(second);
        if second == 40 {
            let fail = |data: &mut Datastore| {
                let links = data.interfaces.interface.iter_mut();
                links
                    .filter(|link| link.name == "eth1")
                    .for_each(|link| link.oper_status = Some(OperStatus::Down));
            };
            publisher.edit_with(&Operational, fail, Origin::system(now), now)?;
        }
        publisher.advance(now);
        while let Some(outgoing) = publisher.take(&Recipient::Configured("collector".into()), now) {
            for payload in
                splitter.split(MediaType::Json, outgoing.message.to_json()?.as_bytes())?
            {
                capture.write(Datagram {
                    time: now.duration_since(SystemTime::UNIX_EPOCH)?,
                    source: "192.0.2.1:50000".parse()?,
                    destination: "192.0.2.100:10003".parse()?,
                    payload: &payload,
                })?;
            }
        }
    }
    Ok(())
}
