//! A pcap or pcapng file.
#![no_main]

// It needs nothing else of the collector, which is slow to build.
#[expect(dead_code)]
#[path = "../../yang-collector/src/capture/mod.rs"]
mod capture;

use capture::{Capture, CaptureWriter};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut capture) = Capture::new(bytes) else {
        return;
    };
    while let Ok(Some(datagram)) = capture.next_datagram() {
        let mut writer = CaptureWriter::new(Vec::new()).unwrap();
        // Fragments can add up to more than one packet holds.
        if writer.write(datagram).is_ok() {
            let file = writer.into_inner();
            let mut copy = Capture::new(&file[..]).unwrap();
            let copy = copy.next_datagram().unwrap().unwrap();
            assert_eq!(
                (copy.source, copy.payload),
                (datagram.source, datagram.payload)
            );
        }
    }
});
