//! Seeded diffs and edits, made by netconfd and by our own engine.
//!
//! netconfd departs from RFC 7950 in a few ways, each noted here or in `random.rs`. The RFC decides.

use std::collections::BTreeMap;

use yang_dynamic::Datastore;
use yang_models::netconf::operations::{
    DiscardChanges, EditConfig, EditContent, EditTarget, Source,
};
use yang_models::netconf::{ClientError, ErrorTag, RpcError, SessionOptions};
use yang_runtime::{
    AnyData, Change, ChangeKind, ConfigEdit, DefaultOperation, Document, Position, diff,
};

use crate::random::Random;
use crate::server::{Netconfd, Session};
use crate::{configuration, running, works};

/// Sends the difference, commits, and reads back. False if netconfd cannot commit it: it takes the
/// values that a leaf-list keeps for duplicates, unless the edit deletes something beside them.
#[track_caller]
fn change(session: &mut Session, old: &Datastore, new: &Datastore) -> bool {
    let edit = ConfigEdit::between(old, new).unwrap();
    let sent = session.edit_config(EditTarget::Candidate, &edit);
    sent.unwrap_or_else(|error| panic!("{error}: {edit:?} on {old:?}"));
    assert_eq!(
        configuration(session, Source::Candidate),
        *new,
        "{edit:?} on {old:?}"
    );
    match session.commit() {
        Ok(()) => assert_eq!(running(session), *new, "{edit:?} on {old:?}"),
        Err(ClientError::Refused(errors))
            if errors[0].error_app_tag.as_deref() == Some("duplicate-error") =>
        {
            session.call(DiscardChanges::default()).unwrap();
            return false;
        }
        Err(error) => panic!("{error}: {edit:?} on {old:?}"),
    }
    true
}

/// Makes `new` the running configuration, and says whether one edit did that. Where netconfd is not
/// up to it, an edit before it deletes the leaf-lists.
fn configure(session: &mut Session, new: &Datastore) -> bool {
    let old = running(session);
    let mut cleared = old.clone();
    for leaf_list in ["/works:works/step", "/works:works/tag"] {
        cleared.remove_at(&leaf_list.parse().unwrap()).unwrap();
    }
    // It cannot move a value, nor put one next to another that is new too (section 7.7.9). Where
    // all are new, their order needs no attribute.
    let has_steps = old.walk().any(|node| node.schema().is_user_ordered());
    let is_too_hard = |change: &Change| match change.position() {
        _ if change.kind() == ChangeKind::Move => true,
        Some(Position::Before(other) | Position::After(other)) => {
            has_steps && old.view().find(other).is_none()
        }
        _ => false,
    };
    if !diff(&old, new).iter().any(is_too_hard) && change(session, &old, new) {
        return true;
    }
    assert!(change(session, &old, &cleared) && change(session, &cleared, new));
    false
}

#[test]
#[ignore = "needs netconfd"]
fn a_diff_turns_one_configuration_into_the_other() {
    let mut server = Netconfd::start("diffs", &[]);
    let mut session = server.connect(SessionOptions::new());
    let configurations = (0..300).map(|seed| Random::new(seed).configuration());
    let in_one_edit = configurations
        .filter(|new| configure(&mut session, new))
        .count();
    println!("{in_one_edit} of 300 took one edit");
    assert!(in_one_edit >= 250);
}

/// The candidate after `edit`, or else each `error-tag`.
fn by_netconfd(session: &mut Session, edit: &str) -> Result<Datastore, Vec<ErrorTag>> {
    let content = EditContent::Config(AnyData::from_xml(edit).unwrap());
    let operation =
        EditConfig::with_content(EditTarget::Candidate, content, DefaultOperation::Merge);
    let outcome = match session.call(operation) {
        Ok(_) => Ok(configuration(session, Source::Candidate)),
        Err(ClientError::Refused(errors)) => {
            Err(errors.iter().map(|error| error.error_tag).collect())
        }
        Err(error) => panic!("{error}: {edit}"),
    };
    session.call(DiscardChanges::default()).unwrap();
    outcome
}

#[test]
#[ignore = "needs netconfd"]
fn an_edit_has_the_same_result_on_netconfd_and_here() {
    let mut server = Netconfd::start("edits", &[]);
    let mut session = server.connect(SessionOptions::new());
    let minutes = "/works:works/minutes".parse().unwrap();
    let mut outcomes = BTreeMap::<String, usize>::new();
    for seed in 0..100 {
        let mut random = Random::new(seed);
        let before = random.configuration();
        configure(&mut session, &before);
        for _ in 0..5 {
            let (edit, mut ours) = (random.edit(&before), before.clone());
            let outcome =
                ConfigEdit::from_xml(works(), &edit).and_then(|edit| edit.apply(&mut ours));
            let outcome = outcome.map_err(|error| RpcError::from(error).error_tag);
            let theirs = by_netconfd(&mut session, &edit);
            let is_same = match (outcome, &theirs) {
                (Ok(()), Ok(theirs)) => *theirs == ours,
                // It drops data whose `when` is false, where section 8.3.2 demands this error.
                (Err(ErrorTag::UnknownElement), Ok(theirs)) => {
                    edit.contains("<minutes") && theirs.view().find(&minutes).is_none()
                }
                (Err(tag), Err(tags)) => tags.contains(&tag),
                _ => false,
            };
            assert!(
                is_same,
                "{edit}\non {before:?}\nhere: {outcome:?} {ours:?}\nthere: {theirs:?}"
            );
            assert!(outcome.is_ok() || ours == before);
            let name = outcome.map_or_else(|tag| tag.to_string(), |()| "ok".into());
            *outcomes.entry(name).or_default() += 1;
        }
    }
    println!("{outcomes:?}");
    let kinds: Vec<_> = outcomes.keys().collect();
    assert_eq!(
        kinds,
        [
            "bad-attribute",
            "data-exists",
            "data-missing",
            "ok",
            "unknown-element"
        ]
    );
}
