//! Messages in every header, lenient reading, and the framings of NETCONF and RESTCONF.

mod drafts;
mod generic;
mod headers;
mod lenient;
mod netconf;
mod quirks;
mod replies;
mod restconf;
mod routers;

use yang_runtime::{Decoded, Document, ReadOptions, WarningKind};

fn lenient<T: Document>(bytes: impl AsRef<[u8]>) -> Decoded<T> {
    T::decode(bytes.as_ref(), &ReadOptions::lenient()).unwrap()
}

fn strict<T: Document>(bytes: impl AsRef<[u8]>) -> yang_runtime::Result<T> {
    T::decode(bytes.as_ref(), &ReadOptions::strict()).map(|read| read.value)
}

fn kinds<T>(decoded: &Decoded<T>) -> Vec<WarningKind> {
    decoded
        .warnings
        .iter()
        .map(|warning| warning.kind())
        .collect()
}

fn vector(path: &str) -> Vec<u8> {
    std::fs::read(yang_test_data::test_data(&format!("vectors/{path}"))).unwrap()
}
