//! What holds for any two trees.

use yang_models::ietf_yang_push::{PushChangeUpdate, push_change_update::datastore_changes};
use yang_models::push::Patch;
use yang_runtime::{
    AnyData, Change, ChangeKind, Changes, Document, Filter, ReadOptions, SidTable, WriteOptions,
    diff,
};

use crate::random::{number, tree};
use crate::{Datastore, at, yard};

fn pairs(count: u64, json_only: bool) -> impl Iterator<Item = (u64, Datastore, Datastore)> {
    (0..count).map(move |seed| (seed, tree(seed, 0, json_only), tree(seed, 1, json_only)))
}

#[test]
fn applying_the_diff_gives_the_new_tree_and_the_undo_gives_the_old() {
    let mut kinds = std::collections::HashSet::new();
    for (seed, old, new) in pairs(400, true) {
        let (changes, mut data) = (diff(&old, &new), old.clone());
        kinds.extend(changes.iter().map(Change::kind));
        let undo = changes.apply_with_undo(&mut data).unwrap();
        assert_eq!(data, new, "seed {seed}: {changes:#?}");
        undo.apply(&mut data).unwrap();
        assert_eq!(
            data.to_json().unwrap(),
            old.to_json().unwrap(),
            "seed {seed}"
        );
        assert_eq!(diff(&old, &old), Changes::new());
    }
    assert_eq!(kinds.len(), 5, "{kinds:?}");
}

/// Changes of any kind between unrelated trees, in any order: many fail, and many meet.
pub fn jumble(seed: u64) -> Vec<Change> {
    let between = |a, b| diff(&tree(seed, a, true), &tree(seed, b, true));
    let all = [between(0, 1), between(1, 0), between(1, 2), between(3, 0)];
    let mut changes: Vec<_> = all.into_iter().flatten().enumerate().collect();
    changes.sort_by_key(|(index, _)| number((seed, index)));
    let vary = |(index, change): (usize, Change)| match change.value() {
        Some(value) if index % 3 == 0 => Change::merge(change.path().clone(), value.clone()),
        _ => change,
    };
    changes.into_iter().map(vary).collect()
}

#[test]
fn changes_together_do_what_they_do_one_by_one_or_nothing() {
    for seed in 0..300 {
        let old = tree(seed, 0, true);
        let (mut stepwise, mut good, mut bad) = (old.clone(), Changes::new(), None);
        for change in jumble(seed) {
            match Changes::from([change.clone()]).apply(&mut stepwise) {
                Ok(()) => good.push(change),
                Err(_) => bad = Some((good.len(), change)),
            }
        }
        let mut together = old.clone();
        good.apply(&mut together).unwrap();
        assert_eq!(together, stepwise, "seed {seed}: {good:#?}");

        let (index, bad) = bad.unwrap_or((0, Change::delete(at("track=none"))));
        let failing: Changes = good.iter().take(index).cloned().chain([bad]).collect();
        let mut data = old.clone();
        let error = failing.apply(&mut data).unwrap_err();
        assert_eq!(error.failed_change(), Some(index), "seed {seed}");
        assert_eq!(
            data.to_json().unwrap(),
            old.to_json().unwrap(),
            "seed {seed}: {failing:#?}"
        );
    }
}

/// SIDs for some nodes only, so that SIDs and names mix.
pub fn sids() -> SidTable {
    let edit = "/ietf-yang-push:push-change-update/datastore-changes/yang-patch/edit/value";
    let nodes = [
        edit,
        "/yard:yard",
        "/yard:yard/name",
        "/yard:yard/route",
        "/yard:yard/track",
        "/yard:yard/track/name",
        "/yard:yard/track/length",
        "/yard:yard/track/wagon/weight",
    ];
    let item =
        |(sid, node)| serde_json::json!({"namespace": "data", "identifier": node, "sid": sid});
    let items: Vec<_> = (90_000..).zip(nodes).map(item).collect();
    let file = serde_json::json!({"module-name": "yard", "item": items});
    SidTable::from_json(file.to_string()).unwrap()
}

pub fn update(changes: &Changes) -> PushChangeUpdate {
    let mut update = PushChangeUpdate::default();
    let patch = datastore_changes::YangPatch::from_changes::<Datastore>("1", changes);
    *update.datastore_changes.yang_patch = patch.unwrap();
    update
}

#[test]
fn the_diff_survives_a_patch_in_each_encoding_and_its_conversion_to_each_other() {
    let read = ReadOptions::strict().schema(&yard::SCHEMA).sids(sids());
    let encodings = [
        WriteOptions::json(),
        WriteOptions::xml(),
        WriteOptions::cbor(),
        WriteOptions::cbor_sid().sids(sids()),
    ];
    let through = |update: &PushChangeUpdate, options| {
        let mut bytes = Vec::new();
        update.encode(&mut bytes, options).unwrap();
        PushChangeUpdate::decode(&bytes, &read).unwrap().value
    };
    for (seed, old, new) in pairs(80, false) {
        let sent = update(&diff(&old, &new));
        for (index, first) in encodings.iter().enumerate() {
            let received = through(&sent, first);
            let converted = through(&received, &encodings[(index + 1 + seed as usize % 3) % 4]);
            assert_eq!(received, sent, "seed {seed}");
            assert_eq!(converted, received, "seed {seed}");
            for update in [received, converted] {
                let patch = &update.datastore_changes.yang_patch;
                let changes = patch.to_changes::<Datastore>(&read).unwrap();
                let mut data = old.clone();
                changes.value.apply(&mut data).unwrap();
                assert_eq!(data, new, "seed {seed}, encoding {index}");
            }
        }
    }
}

#[test]
fn annotations_and_keys_of_a_later_union_member_survive_a_patch_in_json() {
    for (seed, mut data, new) in pairs(150, true) {
        let text = update(&diff(&data, &new)).to_json().unwrap();
        let patch = PushChangeUpdate::from_json(text).unwrap().datastore_changes;
        let changes = patch
            .yang_patch
            .to_changes::<Datastore>(&ReadOptions::strict());
        changes.unwrap().value.apply(&mut data).unwrap();
        assert_eq!(data, new, "seed {seed}");
    }
}

#[test]
fn a_change_outside_the_prefixes_of_a_filter_leaves_its_selection_alone() {
    let xpaths = [
        "/yard:yard/track[name='a']/length",
        "/yard:yard/track[name='b'][length=1]/tag",
        "/yard:yard/track[1][name='a']",
        "/yard:yard/track[name='a']/wagon[cargo='yard:coal' and number=1]",
        "/yard:yard/track[length=../speed]",
        "/yard:yard[speed=1]/lights | /yard:motto",
        "/yard:yard/gate//code",
        "/yard:yard/siding[id='7']/free",
        "/yard:yard/volts",
    ];
    let subtrees = [
        r#"{"yard:yard":{"track":[{"name":"a","length":null}]}}"#,
        r#"{"yard:yard":{"track":[{"name":"b","length":2,"tag":[]}]}}"#,
        r#"{"yard:yard":{"speed":2,"gate":{}}}"#,
        r#"{"yard:yard":{"route":[],"battery":[{"id":1}]},"yard-signals:box":{}}"#,
    ];
    let xpaths = xpaths.map(|text| Filter::xpath(text.parse().unwrap()));
    let subtrees = subtrees.map(|text| Filter::subtree(AnyData::from_json(text).unwrap()).unwrap());
    let mut spared = 0;
    for (seed, old, new) in pairs(60, true) {
        let all = diff(&old, &new);
        for filter in xpaths.iter().chain(&subtrees) {
            let prefixes = filter.prefixes::<Datastore>();
            let concerns = |change: &Change| {
                prefixes.iter().any(|prefix| {
                    let mut steps = prefix.steps().iter().zip(change.path().steps());
                    steps.all(|(a, b)| {
                        let is_whole = [a, b]
                            .iter()
                            .any(|step| step.selector().values().next().is_none());
                        a == b || (is_whole && a.name() == b.name())
                    })
                })
            };
            let mut others = all.clone();
            // An insert or move may need a neighbour, and a new case takes the old one away.
            others.retain(|other| {
                !concerns(other) && matches!(other.kind(), ChangeKind::Replace | ChangeKind::Delete)
            });
            spared += others.len();
            let mut data = old.clone();
            others.apply(&mut data).unwrap();
            let (before, after) = (filter.select(&old).unwrap(), filter.select(&data).unwrap());
            assert_eq!(before, after, "seed {seed}: {filter:?}");
        }
    }
    assert!(spared > 1000, "{spared}");
}
