//! What changes or selects a part of the sample: edit-config, YANG Patch, 3GPP's notification, a
//! subtree filter, or a RESTCONF resource on one line with its body after it.
#![no_main]

use yang_fuzz::model::{Datastore, SCHEMA};
use yang_fuzz::{SAMPLE, lenient, read_both_ways, round_trip, strict, write};
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::moi::{self, NotifyMoiChanges};
use yang_models::push::Patch;
use yang_runtime::{
    ConfigEdit, DefaultOperation, Document, Encoding, Filter, Path, Resource, Result, WriteOptions,
    diff,
};

/// The sample after a change, which must be made whole or not at all.
fn changed<T>(change: impl FnOnce(&mut Datastore) -> Result<T>) -> Option<Datastore> {
    let mut data = SAMPLE.clone();
    if let Err(error) = change(&mut data) {
        assert_eq!(data, *SAMPLE, "after {error}");
        return None;
    }
    Some(data)
}

/// The difference from the sample leads to `target` and back, and so does it as a YANG Patch.
fn check_difference(target: &Datastore) {
    let (changes, mut data) = (diff(&*SAMPLE, target), SAMPLE.clone());
    let undo = changes.apply_with_undo(&mut data).unwrap();
    assert_eq!(data, *target, "{changes:?}");
    undo.apply(&mut data).unwrap();
    assert_eq!(data, *SAMPLE, "{undo:?}");

    let patch = YangPatch::from_changes::<Datastore>("1", &changes);
    // What was kept raw, and a change of the whole datastore, may have no such form.
    if let Ok(json) = patch.and_then(|patch| write(&patch, WriteOptions::json())) {
        let changes = YangPatch::decode(&json, &strict())
            .and_then(|patch| patch.value.to_changes::<Datastore>(&strict()));
        // A lenient read may have put into the tree what a strict one refuses.
        if changes.is_err() && target.to_json().and_then(Datastore::from_json).is_err() {
            return;
        }
        changes.unwrap().value.apply(&mut data).unwrap();
        assert_eq!(data, *target, "{}", json.escape_ascii());
    }
}

fn edit_config(bytes: &[u8]) -> Option<Datastore> {
    let read = |bytes: &[u8], options| ConfigEdit::decode(&SCHEMA, bytes, &options);
    let written = |edit: ConfigEdit| edit.to_xml().unwrap();
    let (xml, _) = read_both_ways(|options| Ok(read(bytes, options)?.map(written)))?;
    let operation = [
        DefaultOperation::Merge,
        DefaultOperation::Replace,
        DefaultOperation::None,
    ][bytes.len() % 3];
    let [data, again] = [bytes, xml.as_bytes()].map(|bytes| {
        let edit = read(bytes, lenient()).unwrap_or_else(|error| panic!("{error} in {xml}"));
        changed(|data| edit.value.with_default_operation(operation).apply(data))
    });
    assert_eq!(data, again, "{xml}");
    data
}

fn yang_patch(bytes: &[u8]) -> Option<Datastore> {
    let (patch, _) = round_trip::<YangPatch>(bytes, Encoding::detect(bytes))?;
    let (changes, _) = read_both_ways(|options| patch.to_changes::<Datastore>(&options))?;
    changed(|data| changes.apply_as_update(data));
    changed(|data| changes.apply_as_edit(data))
}

fn moi_changes(bytes: &[u8]) -> Option<Datastore> {
    let notification = NotifyMoiChanges::from_json(bytes).ok()?;
    let again = NotifyMoiChanges::from_json(notification.to_json());
    assert_eq!(again.unwrap().to_json(), notification.to_json());
    for change in &notification.moi_changes {
        read_both_ways(|options| change.decode::<Datastore>(&options));
    }
    changed(|data| moi::apply(data, &notification.moi_changes, &lenient()))
}

fn resource(bytes: &[u8]) -> Option<Datastore> {
    let (line, body) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')?);
    let (path, body) = (
        Path::from_resource(str::from_utf8(line).ok()?).ok()?,
        &body[1..],
    );
    let read = |body: &[u8], options| {
        Ok(Resource::decode(&SCHEMA, &path, body, &options)?.map(Resource::into_value))
    };
    let (value, is_valid) = read_both_ways(|options| read(body, options))?;
    if is_valid {
        let (mut written, options) = (Vec::new(), WriteOptions::new(Encoding::detect(body)));
        let resource = Resource::new(&SCHEMA, &path, &value).unwrap();
        resource.encode(&mut written, &options).unwrap();
        assert_eq!(read(&written, strict()).unwrap().value, value);
    }
    changed(|data| data.merge_at(&path, value))
}

/// A filter selects only what is there.
fn subtree_filter(bytes: &[u8]) -> Option<()> {
    let content = yang_fuzz::codec::anydata(bytes, Encoding::detect(bytes)).ok()?;
    let filter = Filter::subtree(content).ok()?;
    let _ = filter.reach(SAMPLE.document_type()).prefixes();
    let selected = filter.select(&*SAMPLE).ok()?;
    for node in selected.walk().filter(|node| node.value().is_some()) {
        let is_there = SAMPLE
            .walk()
            .any(|own| own.schema().name() == node.schema().name() && own.value() == node.value());
        assert!(is_there, "{}", node.path());
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    subtree_filter(bytes);
    for apply in [edit_config, yang_patch, moi_changes, resource] {
        if let Some(data) = apply(bytes) {
            check_difference(&data);
        }
    }
});

yang_fuzz::mutate_by_syntax!();
