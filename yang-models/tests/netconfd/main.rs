//! Our client against a server that we did not write: netconfd, of yuma123.
//!
//! `apt-get install netconfd`, then `cargo test -p yang-models --test netconfd -- --ignored`.

#[path = "../../examples/configure.rs"]
#[allow(
    dead_code,
    reason = "the test passes the command, so nothing calls `main`"
)]
mod configure;
mod edits;
mod random;
mod server;

use server::{Netconfd, Session};
use yang_dynamic::{Datastore, Loader, Notification};
use yang_models::ietf_datastores::Datastore::Running;
use yang_models::netconf::operations::*;
use yang_models::netconf::{ClientError, ErrorTag, Hello, SessionOptions};
use yang_runtime::{AnyData, ConfigEdit, Document, Filter, ReadOptions, Schema};

const WORKS: &str = include_str!("works.yang");

fn works() -> &'static Schema {
    Loader::new()
        .sources([("works.yang", WORKS)])
        .module("works")
        .load()
        .unwrap()
}

fn data(text: &str) -> Datastore {
    Datastore::decode(text.as_bytes(), &ReadOptions::strict().schema(works()))
        .unwrap()
        .value
}

fn running(session: &mut Session) -> Datastore {
    configuration(session, Source::Running)
}

fn configuration(session: &mut Session, source: Source) -> Datastore {
    let filter =
        Filter::subtree(AnyData::from_xml(r#"<works xmlns="urn:example:works"/>"#).unwrap());
    let read = session.get_config(source, Some(&filter.unwrap())).unwrap();
    assert_eq!(session.warnings(), []);
    read
}

#[test]
#[ignore = "needs netconfd"]
fn a_transaction_runs_in_both_framings() -> Result<(), ClientError> {
    let mut server = Netconfd::start("framings", &[]);
    let old = SessionOptions::new().without_capability(Hello::BASE_1_1);
    for (options, label) in [(SessionOptions::new(), "chunked"), (old, "<é ]]>]]> &")] {
        let mut session = server.connect(options);
        assert!(session.hello().supports(":candidate"));
        let wanted = data(&format!(
            r#"{{"works:works":{{"label":"{label}","valve":[{{"id":"a"}}]}}}}"#
        ));
        session.call(Lock::new(LockTarget::Candidate))?;
        let edit = ConfigEdit::between(&running(&mut session), &wanted)?;
        session.edit_config(EditTarget::Candidate, &edit)?;
        session.commit()?;
        // Before the commit, this would make netconfd forget the edit.
        session.call(Validate::new(ValidateSource::Candidate))?;
        session.call(Unlock::new(LockTarget::Candidate))?;
        assert_eq!(running(&mut session), wanted);

        let filter = Filter::xpath("/works:works/valve[id='a']".parse()?);
        assert_eq!(
            session.get::<Datastore>(Some(&filter))?,
            filter.select(&wanted)?
        );
        session.close()?;
    }
    Ok(())
}

#[test]
#[ignore = "needs netconfd"]
fn the_other_operations_are_understood() -> Result<(), ClientError> {
    let mut server = Netconfd::start("operations", &[]);
    let [mut first, mut second] = [(); 2].map(|()| server.connect(SessionOptions::new()));
    assert_eq!(
        first.get_schema("works", Some("2026-01-01"))?.trim(),
        WORKS.trim()
    );
    assert!(matches!(
        first.get_schema("absent", None),
        Err(ClientError::Refused(_))
    ));

    let wanted = data(r#"{"works:works":{"rpm":7}}"#);
    let edit = ConfigEdit::between(&data("{}"), &wanted)?;
    first.edit_config(EditTarget::Candidate, &edit)?;
    first.commit()?;
    let all: Datastore = first.read(GetData::new(Running))?;
    let rpm = all.get_at(&"/works:works/rpm".parse()?)?;
    assert_eq!(rpm.unwrap().to_leaf::<u16>()?, 7);
    first.call(CopyConfig::new(CopySource::Running, CopyTarget::Startup))?;

    first.edit_config(
        EditTarget::Candidate,
        &ConfigEdit::between(&wanted, &data("{}"))?,
    )?;
    let mut commit = Commit::default();
    commit.confirmed = true;
    first.call(commit)?;
    assert_eq!(running(&mut first), data("{}"));
    first.call(CancelCommit::default())?;
    assert_eq!(running(&mut first), wanted);

    first.call(Lock::new(LockTarget::Running))?;
    let Err(ClientError::Refused(errors)) = second.call(Lock::new(LockTarget::Running)) else {
        panic!("both have the lock");
    };
    let holder = first.hello().session_id;
    assert_eq!(
        (errors[0].error_tag, errors[0].error_info.session_id),
        (ErrorTag::LockDenied, holder)
    );
    second.call(KillSession::new(holder.unwrap()))?;
    assert!(matches!(first.commit(), Err(ClientError::Io(_))));
    second.close()
}

#[test]
#[ignore = "needs netconfd"]
fn notifications_come_among_replies() -> Result<(), ClientError> {
    let mut server = Netconfd::start("notifications", &[]);
    let mut session = server.connect(SessionOptions::new());
    session.call(CreateSubscription::default())?;
    for rpm in [7, 8] {
        let wanted = data(&format!(r#"{{"works:works":{{"rpm":{rpm}}}}}"#));
        let edit = ConfigEdit::between(&running(&mut session), &wanted)?;
        session.edit_config(EditTarget::Candidate, &edit)?;
        session.commit()?;
    }
    let mut changes = 0;
    while changes < 2 {
        let message = session.notification::<Notification>()?.value;
        assert!(message.header.event_time.is_some());
        changes += usize::from(message.to_xml()?.contains("<netconf-config-change"));
    }
    session.close()
}

#[test]
#[ignore = "needs netconfd"]
fn the_example_changes_a_leaf_and_deletes_an_entry() -> Result<(), ClientError> {
    assert!(include_str!("../../examples/configure.rs").lines().count() < 40);
    let interfaces = |entries: &[&str]| {
        let entries = entries
            .iter()
            .map(|entry| format!(r#"{{{entry},"type":"iana-if-type:ethernetCsmacd"}}"#));
        let entries = entries.collect::<Vec<_>>().join(",");
        yang_models::Datastore::from_json(format!(
            r#"{{"ietf-interfaces:interfaces":{{"interface":[{entries}]}}}}"#
        ))
    };
    let mut server = Netconfd::start("example", &["ietf-interfaces", "iana-if-type"]);
    let mut session = server.connect(SessionOptions::new());
    let before = interfaces(&[r#""name":"eth0""#, r#""name":"eth1""#])?;
    session.edit_config(
        EditTarget::Candidate,
        &ConfigEdit::between(&Default::default(), &before)?,
    )?;
    session.commit()?;

    configure::configure(&server.command()).unwrap();
    let filter = Filter::xpath("/ietf-interfaces:interfaces".parse()?);
    let after: yang_models::Datastore = session.get_config(Source::Running, Some(&filter))?;
    assert_eq!(
        after,
        interfaces(&[r#""name":"eth0","description":"uplink""#])?
    );
    session.close()
}
