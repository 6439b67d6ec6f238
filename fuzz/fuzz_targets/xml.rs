//! A document in XML.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    yang_fuzz::codec::read(bytes, yang_runtime::Encoding::Xml);
});

yang_fuzz::mutate_by_syntax!();
