//! Renamed nodes and values, and the names of choices.

use yang_models::ietf_subscribed_notifications::SubscriptionStarted;
use yang_models::{Datastore, Notification, RENAMES, v2026};
use yang_runtime::WarningKind::{
    ChoiceAsNode, InvalidValue, Renamed, UnknownIdentity, UnknownNode, WrongPrefix,
};
use yang_runtime::{Decoded, Document, ErrorKind, ReadOptions, Rename};
use yang_tests::router;

use crate::{kinds, lenient, strict};

fn renamed<T: Document>(input: &str) -> Decoded<T> {
    T::decode(input.as_bytes(), &ReadOptions::lenient().renames(RENAMES)).unwrap()
}

fn started(members: &str) -> String {
    format!(r#"{{"ietf-subscribed-notifications:subscription-started":{{"id":1,{members}}}}}"#)
}

#[test]
fn renames_work_in_both_directions_and_encodings() {
    let version = |name, label| {
        let entry = format!(r#"{{"{name}":"a","revision":"2020-01-01","{label}":"1.0.0"}}"#);
        started(&format!(
            r#""stream":"s","ietf-yang-push-revision:module-version":[{entry}]"#
        ))
    };
    let old: Notification = strict(version("module-name", "revision-label")).unwrap();
    let new: v2026::Notification = strict(version("name", "version")).unwrap();
    for input in [new.to_json().unwrap(), new.to_xml().unwrap()] {
        let decoded = renamed::<Notification>(&input);
        assert_eq!((kinds(&decoded), &decoded.value), (vec![Renamed; 2], &old));
        let options = ReadOptions::strict().renames(RENAMES);
        assert!(Notification::decode(input.as_bytes(), &options).is_err());
    }
    for input in [old.to_json().unwrap(), old.to_xml().unwrap()] {
        assert_eq!(renamed::<v2026::Notification>(&input).value, new);
    }
}

#[test]
fn a_renamed_identity_is_the_sets_own() {
    type Info = yang_models::ietf_yang_push::EstablishSubscriptionDatastoreErrorInfo;
    let info = |reason| {
        format!(
            r#"{{"ietf-yang-push:establish-subscription-datastore-error-info":{{"reason":"ietf-yang-push-revision:{reason}"}}}}"#
        )
    };
    let decoded = renamed::<Info>(&info("version-unsupported"));
    assert_eq!(kinds(&decoded), [Renamed]);
    assert_eq!(
        decoded.value.to_json().unwrap(),
        info("revision-label-unsupported")
    );
}

#[test]
fn a_renamed_node_with_a_bad_value_keeps_the_name_it_came_with() {
    let input = r#"{"ietf-yang-push:push-update":{"ietf-yp-observation-time:point-in-time":"current-state"}}"#;
    let decoded = renamed::<Notification>(input);
    assert_eq!(kinds(&decoded), [Renamed, InvalidValue]);
    assert_eq!(decoded.value.to_json().unwrap(), input);
}

#[test]
fn the_subscription_id_of_the_early_drafts_is_the_id() {
    let decoded =
        renamed::<Notification>(r#"{"ietf-yang-push:push-update":{"subscription-id":4}}"#);
    assert!(matches!(decoded.value, Notification::PushUpdate(update) if update.id == Some(4)));
}

#[test]
fn a_rename_does_not_cross_to_another_module() {
    let input =
        r#"{"ietf-yang-push:push-update":{"acme:observation-time":"2020-01-01T00:00:00Z"}}"#;
    assert_eq!(kinds(&renamed::<Notification>(input)), [UnknownNode]);
}

#[test]
fn an_identity_with_the_prefix_of_its_module_is_understood() {
    let json = |identity| {
        format!(
            r#"{{"ietf-interfaces:interfaces":{{"interface":[{{"name":"a","type":"{identity}"}}]}}}}"#
        )
    };
    let expected: Datastore = strict(json("iana-if-type:gpon")).unwrap();
    let xml = expected.to_xml().unwrap();
    for input in [
        json("ianaift:gpon"),
        xml.replace("xmlns:ianaift", "xmlns:other"),
    ] {
        assert!(strict::<Datastore>(&input).is_err());
        let decoded = lenient::<Datastore>(&input);
        assert_eq!(
            (kinds(&decoded), &decoded.value),
            (vec![WrongPrefix], &expected)
        );
    }
    for input in [json("acme:gpon"), xml.replace("yang:iana-if-type", "acme")] {
        assert_eq!(kinds(&lenient::<Datastore>(&input)), [UnknownIdentity]);
    }
}

#[test]
fn users_have_tables_of_their_own() {
    use router::acme_router::MODULE;
    static OWN: &[Rename] = &[Rename::names(&[(&MODULE, "degrees"), (&MODULE, "celsius")])];
    let input = br#"{"acme-router:overheated":{"degrees":90}}"#;
    let decoded =
        router::Notification::decode(input, &ReadOptions::lenient().renames(OWN)).unwrap();
    assert!(
        matches!(decoded.value, router::Notification::Overheated(alarm) if alarm.celsius == 90)
    );
}

#[test]
fn a_case_is_told_from_the_node_of_the_same_name() {
    let plain = started(r#""stream":"s","ietf-yang-push:periodic":{"period":5}"#);
    let expected: SubscriptionStarted = strict(plain).unwrap();
    for (members, wrappers) in [
        (
            r#""target":{"stream":"s"},"ietf-yang-push:update-trigger":{"ietf-yang-push:periodic":{"period":5}}"#,
            2,
        ),
        (
            r#""target":{"stream":{"stream":"s"}},"update-trigger":{"ietf-yang-push:periodic":{"ietf-yang-push:periodic":{"period":5}}}"#,
            4,
        ),
    ] {
        let decoded = lenient::<SubscriptionStarted>(started(members));
        assert_eq!(kinds(&decoded), vec![ChoiceAsNode; wrappers]);
        assert_eq!(decoded.value, expected);
    }
}

#[test]
fn choices_are_understood_in_xml() {
    let xml = r#"<subscription-started xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications">
        <id>1</id><target><stream><stream>s</stream></stream></target></subscription-started>"#;
    let expected: SubscriptionStarted = strict(started(r#""stream":"s""#)).unwrap();
    assert_eq!(lenient::<SubscriptionStarted>(xml).value, expected);
}

#[test]
fn a_value_under_the_name_of_a_choice_is_kept() {
    let input = started(r#""stream":"s","target":5"#);
    let decoded = lenient::<SubscriptionStarted>(&input);
    assert_eq!(
        (kinds(&decoded), decoded.value.to_json().unwrap()),
        (vec![UnknownNode], input)
    );
}

#[test]
fn nested_choice_names_hit_the_depth_limit() {
    let input = started(&format!(
        "{}\"stream\":\"s\"{}",
        r#""target":{"#.repeat(5000),
        "}".repeat(5000)
    ));
    let outcome = Notification::decode(input.as_bytes(), &ReadOptions::lenient());
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
}
