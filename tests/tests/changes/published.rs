//! The examples of RFC 8072 and RFC 6241, and the edits of real routers.

use serde_json::Value;
use yang_models::ietf_yang_patch::{YangPatch, YangPatchStatus};
use yang_models::ietf_yang_push::PushChangeUpdate;
use yang_models::push::Patch;
use yang_runtime::{AnyData, Document, Filter, Path, ReadOptions, WarningKind};
use yang_test_data::{test_data, test_index};

use crate::examples::{Datastore, SCHEMA};
use crate::path;

/// The text of a numbered section, without page breaks and with folded lines joined.
fn section(file: &str, number: &str) -> String {
    let text = std::fs::read_to_string(test_data(file)).unwrap();
    let is_heading = |line: &str| {
        line.starts_with(|first: char| first.is_ascii_digit()) || line.starts_with("A.")
    };
    let lines = text
        .lines()
        .skip_while(|line| !line.starts_with(number))
        .skip(1);
    let lines = lines
        .take_while(|line| !is_heading(line))
        .filter(|line| line.starts_with(' '));
    lines
        .map(|line| line.trim().to_owned() + "\n")
        .collect::<String>()
        .replace("\\\n", "")
}

/// Each element `name` in `text`.
fn elements<'t>(text: &'t str, name: &str) -> Vec<&'t str> {
    let (open, close) = (format!("\n<{name}"), format!("</{name}>"));
    let starts = text.match_indices(&open).map(|(at, _)| &text[at + 1..]);
    let starts = starts.filter(|rest| rest[open.len() - 1..].starts_with([' ', '>', '\n']));
    starts
        .filter_map(|rest| Some(&rest[..rest.find(&close)? + close.len()]))
        .collect()
}

fn inside(element: &str) -> &str {
    &element[element.find('>').unwrap() + 1..element.rfind('<').unwrap()]
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_subtree_filters_of_rfc_6241_select_what_it_shows() {
    let example = |number| section("specs/rfc6241.txt", &format!("6.4.{number}."));
    let reply = |text: &str| Datastore::from_xml(inside(elements(text, "data")[0])).unwrap();
    let data = reply(&example(3));
    assert_eq!(data.top.users.user.len(), 3);
    assert_eq!(Filter::all().select(&data).unwrap(), data);
    let mut count = 0;
    for text in (2..=7).map(example) {
        for filter in elements(&text, "filter")
            .into_iter()
            .filter(|block| block.starts_with("<filter type"))
        {
            let filter = Filter::subtree(AnyData::from_xml(inside(filter)).unwrap()).unwrap();
            let selected = filter.select(&data).unwrap();
            assert_eq!(selected.to_xml().unwrap(), reply(&text).to_xml().unwrap());
            count += 1;
        }
    }
    assert_eq!(count, 7);
}

fn jukebox() -> Datastore {
    let album = r#"{"name":"Wasting Light","song":[{"name":"Bridge Burning"}]}"#;
    let songs = r#"[{"index":1},{"index":2},{"index":3},{"index":5},{"index":7}]"#;
    let library = format!(r#"{{"artist":[{{"name":"Foo Fighters","album":[{album}]}}]}}"#);
    let playlist = format!(r#"[{{"name":"Foo-One","song":{songs}}}]"#);
    let text =
        format!(r#"{{"example-jukebox:jukebox":{{"library":{library},"playlist":{playlist}}}}}"#);
    Datastore::from_json(text).unwrap()
}

/// The JSON object of `text` whose first member has this name. One lacks its last brace.
fn object(text: &str, name: &str) -> String {
    let rest = &text[text.find(&format!(":{name}\" :")).unwrap()..];
    let body = &rest[rest.find('{').unwrap()..];
    let value: Value = serde_json::Deserializer::from_str(body)
        .into_iter()
        .next()
        .unwrap()
        .unwrap();
    format!(r#"{{"ietf-yang-patch:{name}":{value}}}"#)
}

/// Sends the request of a section to `data`, and gives the reply and the warnings.
fn send(number: u8, data: &mut Datastore) -> (YangPatchStatus, Vec<WarningKind>, String) {
    let text = section("specs/rfc8072.txt", &format!("A.1.{number}."));
    let resource = text
        .split("PATCH /restconf/data")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap();
    let base = if resource.is_empty() {
        Path::root()
    } else {
        path(resource)
    };
    let patch = match elements(&text, "yang-patch")[..] {
        [xml] => YangPatch::from_xml(xml),
        _ => YangPatch::from_json(object(&text, "yang-patch")),
    };
    let patch = patch.unwrap();
    let read = patch
        .to_changes_at::<Datastore>(&base, &ReadOptions::lenient())
        .unwrap();
    let status = patch.status(&read.value.apply(data));
    let warnings = read.warnings.iter().map(|warning| warning.kind()).collect();
    (status, warnings, object(&text, "yang-patch-status"))
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_failing_patch_of_rfc_8072_gets_its_error_and_changes_nothing() {
    let mut data = jukebox();
    let (status, _, expected) = send(1, &mut data);
    let without_message = |text: &str| {
        let mut status: Value = serde_json::from_str(text).unwrap();
        let edit = &mut status["ietf-yang-patch:yang-patch-status"]["edit-status"]["edit"][0];
        edit["errors"]["error"][0]["error-message"].take();
        status
    };
    assert_eq!(
        without_message(&status.to_json().unwrap()),
        without_message(&expected)
    );
    assert_eq!(data, jukebox());
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_other_patches_of_rfc_8072_have_their_effects() {
    let mut data = jukebox();
    for number in 2..=5 {
        let (status, warnings, expected) = send(number, &mut data);
        assert_eq!(status, YangPatchStatus::from_json(expected).unwrap());
        // The values of A.1.2 are printed without their module.
        assert_eq!(
            warnings,
            vec![WarningKind::WrongPrefix; if number == 2 { 2 } else { 0 }]
        );
    }
    let songs = &data.jukebox.library.artist[0].album[0].song;
    let lengths: Vec<_> = songs.iter().map(|song| song.length).collect();
    assert_eq!(lengths, [None, Some(259), Some(269)]);
    let order: Vec<_> = data.jukebox.playlist[0]
        .song
        .iter()
        .map(|song| song.index)
        .collect();
    assert_eq!(order, [2, 3, 1, 5, 6, 7]);
    assert_eq!(
        (data.x, data.y.b, data.z[0].d),
        (Some(42), Some(99), Some(100))
    );
}

/// The push-change-update in a router's message.
fn router_update(text: &str) -> PushChangeUpdate {
    fn find(value: &Value) -> Option<String> {
        let name = "ietf-yang-push:push-change-update";
        let own = value
            .get(name)
            .map(|inner| format!(r#"{{"{name}":{inner}}}"#));
        own.or_else(|| value.as_object()?.values().find_map(find))
    }
    let alone = match serde_json::from_str(text) {
        Ok(message) => find(&message).unwrap(),
        Err(_) => elements(&text.replace('<', "\n<"), "push-change-update")[0].replace("\n<", "<"),
    };
    let options = ReadOptions::lenient().schema(&SCHEMA);
    PushChangeUpdate::decode(alone.as_bytes(), &options)
        .unwrap()
        .value
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn every_edit_of_the_routers_is_understood_with_a_warning_for_each_quirk() {
    let quirks = [
        ("target-xpath", WarningKind::WrongPathSyntax),
        ("value-unprefixed", WarningKind::WrongPrefix),
        ("boolean-as-string", WarningKind::WrongValueKind),
        ("list-entry-not-array", WarningKind::WrongShape),
        ("notification-as-edit", WarningKind::NotData),
    ];
    let mut rows = test_index("vectors/routers/INDEX.tsv");
    rows.retain(|row| row["notification_kind"] == "push-change-update");
    assert_eq!(rows.len(), 9);
    for row in rows {
        let file = &row["file"];
        let text = std::fs::read_to_string(test_data(&format!("vectors/routers/{file}"))).unwrap();
        let update = router_update(&text);
        let patch = &update.datastore_changes.yang_patch;
        assert!(
            patch
                .edit
                .iter()
                .all(|edit| Path::parse_lenient(&edit.target).is_ok())
        );
        if row["encoding"] == "xml" {
            let read = patch
                .to_changes::<yang_models::Datastore>(&ReadOptions::strict())
                .unwrap();
            let mut mirror = yang_models::Datastore::default();
            read.value.apply(&mut mirror).unwrap();
            assert_eq!(
                mirror.interfaces.interface.get("eth0").unwrap().enabled,
                Some(true)
            );
            assert!(
                update
                    .to_json()
                    .unwrap()
                    .contains(r#"{"ietf-interfaces:enabled":true}"#)
            );
            continue;
        }
        let read = patch
            .to_changes::<Datastore>(&ReadOptions::lenient())
            .unwrap();
        for (quirk, kind) in quirks {
            let is_warned = read.warnings.iter().any(|warning| warning.kind() == kind);
            assert_eq!(is_warned, row["quirks"].contains(quirk), "{file}: {quirk}");
        }
        let mut mirror = Datastore::default();
        read.value.apply_as_update(&mut mirror).unwrap();
        for change in &read.value {
            assert_eq!(
                mirror.get_at(change.path()).unwrap().as_ref(),
                change.value(),
                "{file}"
            );
        }
        assert_eq!(
            read.value.is_empty(),
            row["quirks"].contains("notification-as-edit")
        );
    }
}
