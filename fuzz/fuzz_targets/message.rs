//! Notifications in any header and encoding, each after `\n--- `, and a receiver that follows them.
#![no_main]

use std::time::Duration;

use yang_fuzz::model::Datastore;
use yang_fuzz::{
    LOADED, assert_same, check_lossy, parts, read_back, read_both_ways, strict, write,
};
use yang_models::Message;
use yang_models::detect::{Detected, Kind};
use yang_models::push::{Receiver, ReceiverOptions};
use yang_runtime::{Document, Encoding, WriteOptions};

fn read(bytes: &[u8]) -> Option<Message> {
    let detected = Detected::read(bytes, &strict());
    if let Ok(detected) = &detected {
        let _ = (detected.modules(), detected.mentioned_modules());
    }
    let (message, is_valid) = read_both_ways(|options| Message::decode(bytes, &options))?;
    if is_valid {
        assert_eq!(detected.unwrap().kind(), Kind::Notification);
    }
    match write(&message, WriteOptions::new(Encoding::detect(bytes))) {
        Ok(written) => {
            let again: Message = read_back(&written, is_valid);
            assert_same(&again.notification, &message.notification, is_valid);
            assert!(again.header == message.header || !is_valid, "{again:?}");
        }
        Err(error) => assert!(!is_valid, "{error}"),
    }
    check_lossy(&message);
    Some(message)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut generated = Receiver::<Datastore>::new();
    let mut loaded =
        Receiver::<yang_dynamic::Datastore>::with_schema(*LOADED, ReceiverOptions::new());
    for (second, message) in (0..).zip(parts(bytes).into_iter().filter_map(read)) {
        let receipt = generated.receive_from("pe", &message);
        let other = loaded.receive_from("pe", &message);
        assert_eq!(
            (receipt.applied, receipt.changes.len(), receipt.distrusted),
            (other.applied, other.changes.len(), other.distrusted)
        );
        if let Some(id) = receipt.subscription {
            assert_eq!(
                generated.mirror("pe", id).map(|data| data.to_json().ok()),
                loaded.mirror("pe", id).map(|data| data.to_json().ok())
            );
        }
        let now = Duration::from_secs(second);
        assert_eq!(generated.notice_silence(now), loaded.notice_silence(now));
    }
});

yang_fuzz::mutate_by_syntax!();
