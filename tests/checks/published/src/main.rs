//! Decodes the benchmark messages with types from the published modules.

#![deny(warnings)]

mod model {
    yang_runtime::include_modules!();
}

use model::ietf_yp_notification::Envelope;
use model::{Datastore, Notification};
use yang_runtime::{Document, ReadOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let options = ReadOptions::strict()
        .anydata::<Notification>("notification-contents")
        .anydata::<Datastore>("datastore-contents");
    for (name, interfaces) in [("small", Some(1)), ("large", Some(200)), ("control", None)] {
        let read = |extension: &str| -> Result<Envelope, Box<dyn std::error::Error>> {
            let path = format!("{}/bench/{name}.{extension}", env!("YANG_TEST_DATA"));
            Ok(Envelope::decode(&std::fs::read(path)?, &options)?.value)
        };
        let envelope = read("json")?;
        assert_eq!(read("xml")?, envelope);
        assert_eq!(read("cbor")?, envelope);
        assert_eq!(count_interfaces(&envelope), interfaces);
        println!("{name}: the same in JSON, XML and CBOR");
    }
    Ok(())
}

fn count_interfaces(envelope: &Envelope) -> Option<usize> {
    let Notification::PushUpdate(update) = envelope.notification_contents.as_ref()?.get()? else {
        return None;
    };
    let data: &Datastore = update.datastore_contents.as_ref()?.get()?;
    Some(data.interfaces.interface.len())
}
