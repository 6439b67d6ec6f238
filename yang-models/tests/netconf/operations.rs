//! The ready-made operations on the wire.

use yang_models::ietf_datastores::Datastore;
use yang_models::netconf::operations::*;
use yang_models::netconf::{ErrorTag, Reply, Request, RpcError};
use yang_runtime::{
    Annotation, AnyData, Change, ConfigEdit, DefaultOperation, Document, Filter, ReadOptions,
    WriteOptions,
};

use crate::{PLANT, document, plant, rpc, written};

/// A request as it is written: its operation always names its namespace.
fn full(operation: &str) -> String {
    let (tag, rest) = operation.split_once('>').unwrap();
    match tag.contains("xmlns") {
        true => rpc(operation),
        false => rpc(&format!("{tag} {}>{rest}", crate::NETCONF)),
    }
}

#[track_caller]
fn is_sent_as(operation: impl Into<Rpc>, xml: &str) {
    let request = Request::new("1", operation.into());
    request.validate().unwrap();
    let expected = full(xml);
    assert_eq!(
        written(&request, &WriteOptions::xml().schema(plant())).unwrap(),
        expected
    );
    let again = document::<Request<Rpc>>(&rpc(xml)).to_xml().unwrap();
    // The order of attributes does not count here.
    assert_eq!(AnyData::from_xml(&again), AnyData::from_xml(&expected));
    assert_eq!(
        again.matches("xmlns").count(),
        expected.matches("xmlns").count()
    );
}

fn subtree() -> Filter {
    Filter::subtree(AnyData::from_xml(format!("<site {PLANT}/>")).unwrap()).unwrap()
}

fn xpath() -> Filter {
    Filter::xpath("/plant:site/rpm".parse().unwrap())
}

fn filter_of(attributes: &str, options: &ReadOptions) -> yang_runtime::Result<Option<Filter>> {
    let xml = rpc(&format!("<get><filter {attributes}/></get>"));
    Request::<Get>::decode(xml.as_bytes(), options)?
        .value
        .operation
        .filter()
}

#[test]
fn each_kind_of_parameter_has_its_form() {
    is_sent_as(
        Lock::new(LockTarget::Candidate),
        "<lock><target><candidate/></target></lock>",
    );
    is_sent_as(
        KillSession::new(4),
        "<kill-session><session-id>4</session-id></kill-session>",
    );
    is_sent_as(
        CopyConfig::new(
            CopySource::Url("file:///a".parse().unwrap()),
            CopyTarget::Startup,
        ),
        "<copy-config><target><startup/></target><source><url>file:///a</url></source></copy-config>",
    );
    is_sent_as(
        GetConfig::new(Source::Running)
            .with_filter(&xpath())
            .with_filter(&subtree()),
        &format!(
            r#"<get-config><source><running/></source><filter type="subtree"><site {PLANT}/></filter></get-config>"#
        ),
    );
    is_sent_as(
        Get::default().with_filter(&xpath()),
        r#"<get><filter select="/p:site/p:rpm" type="xpath" xmlns:p="urn:example:plant"/></get>"#,
    );
    is_sent_as(
        Get::default().with_filter(&Filter::xpath(
            "/plant:site[label='plant:a']".parse().unwrap(),
        )),
        r#"<get><filter select="/p:site[p:label='plant:a']" type="xpath" xmlns:p="urn:example:plant" xmlns:plant="urn:example:plant"/></get>"#,
    );
    let mut subscription = CreateSubscription::default();
    subscription.start_time = Some("2026-01-01T00:00:00Z".parse().unwrap());
    is_sent_as(
        subscription,
        r#"<create-subscription xmlns="urn:ietf:params:xml:ns:netconf:notification:1.0"><startTime>2026-01-01T00:00:00Z</startTime></create-subscription>"#,
    );
}

#[test]
fn a_filter_selects_the_same_on_the_server() {
    let site: yang_dynamic::Datastore = document(r#"{"plant:site":{"label":"a","rpm":7}}"#);
    for filter in [subtree(), xpath()] {
        let options = WriteOptions::xml().schema(plant());
        let sent = |operation: Rpc| {
            document::<Request<Rpc>>(&written(&Request::new("1", operation), &options).unwrap())
                .operation
        };
        let Rpc::Get(get) = sent(Get::default().with_filter(&filter).into()) else {
            panic!()
        };
        let Rpc::GetData(data) = sent(GetData::new(Datastore::Running).with_filter(&filter).into())
        else {
            panic!()
        };
        let Rpc::CreateSubscription(events) =
            sent(CreateSubscription::default().with_filter(&filter).into())
        else {
            panic!()
        };
        for read in [get.filter(), data.filter(), events.filter()] {
            assert_eq!(read.unwrap().unwrap().select(&site), filter.select(&site));
        }
    }
    assert_eq!(Get::default().filter(), Ok(None));
}

#[test]
fn the_prefixes_of_select_keep_their_meaning_without_a_schema() {
    let data: yang_dynamic::Datastore = document(r#"{"plant:site":{"label":"a","rpm":7}}"#);
    let select = r#"select="/q:site/q:rpm" type="xpath" xmlns:q="urn:example:plant""#;
    let of_rfc_5277 = select
        .replace("select", "nc:select")
        .replace("type", "nc:type")
        + " "
        + &crate::NETCONF.replace("xmlns", "xmlns:nc");
    for (attributes, options) in [
        (select, ReadOptions::strict()),
        (select, crate::strict()),
        (&of_rfc_5277, ReadOptions::lenient()),
    ] {
        let filter = filter_of(attributes, &options).unwrap().unwrap();
        assert_eq!(
            filter.select(&data).unwrap().to_json().unwrap(),
            r#"{"plant:site":{"rpm":7}}"#
        );
    }
    let xml = full(&format!("<get><filter {select}/></get>"));
    assert_eq!(
        Request::<Get>::from_xml(&xml).unwrap().to_xml().unwrap(),
        xml
    );
}

#[test]
fn a_faulty_filter_names_its_attribute() {
    for (attributes, tag, name) in [
        (r#"type="regex""#, ErrorTag::BadAttribute, "type"),
        (r#"type="xpath""#, ErrorTag::MissingAttribute, "select"),
        (
            r#"type="xpath" select="/a[""#,
            ErrorTag::BadAttribute,
            "select",
        ),
        (
            r#"type="xpath" select="/q:a""#,
            ErrorTag::BadAttribute,
            "select",
        ),
    ] {
        let error = RpcError::from(filter_of(attributes, &ReadOptions::strict()).unwrap_err());
        let info = &error.error_info;
        assert_eq!(
            (
                error.error_tag,
                info.bad_attribute.as_deref(),
                info.bad_element.as_deref()
            ),
            (tag, Some(name), Some("filter"))
        );
    }
}

#[test]
fn a_strict_read_refuses_a_source_that_the_operation_does_not_have() {
    for xml in [
        "<get-config/>",
        "<get-config><source><url>file:///a</url></source></get-config>",
        "<delete-config><target><running/></target></delete-config>",
        "<edit-config><target><running/></target></edit-config>",
    ] {
        assert!(Request::<Rpc>::from_xml(rpc(xml)).is_err(), "{xml}");
    }
}

#[test]
fn the_text_of_a_module_comes_back_exactly() {
    let text = "\nmodule a { description \"<b> & nc:c ]]>\r\n\"; }\n";
    let request = Request::new("1", GetSchema::new("a".into()));
    let text_of = |xml: &str| {
        let reply = request
            .decode_reply(xml.as_bytes(), &ReadOptions::lenient())
            .unwrap();
        reply.value.content.unwrap_or_default().text()
    };
    let xml = Reply::new(output::GetSchema::new(text))
        .answering(&request)
        .to_xml()
        .unwrap();
    assert_eq!(text_of(&xml).unwrap(), text);
    assert_eq!(
        text_of(&xml.replace("<rpc-reply", "<rpc-reply xmlns:nc='urn:x'")).unwrap(),
        text
    );
    assert_eq!(
        text_of(&crate::reply("<data><![CDATA[a\u{c}<b>]]></data>")).unwrap(),
        "a\u{fffd}<b>"
    );
    for content in ["<ok/>", "<data> </data>", "<data><module name='a'/></data>"] {
        assert!(text_of(&crate::reply(content)).is_err(), "{content}");
    }
}

#[test]
fn an_attribute_without_a_namespace_declares_the_prefixes_that_it_is_given() {
    let written_with = |prefix: &str, namespace| {
        let mut get = Get::default().with_filter(&xpath());
        let select = Annotation::unqualified("select", format!("/{prefix}:site"));
        get.extra
            .annotate_member("filter", select.with_prefix(prefix, namespace));
        Request::new("1", get).to_xml()
    };
    assert_eq!(
        written_with("q", "urn:q").unwrap(),
        full(r#"<get><filter select="/q:site" type="xpath" xmlns:q="urn:q"/></get>"#)
    );
    for (prefix, namespace) in [
        ("q", ""),
        ("a='' b", "urn:q"),
        ("xmlns", "urn:q"),
        ("xml", "urn:q"),
    ] {
        assert!(written_with(prefix, namespace).is_err(), "{prefix}");
    }
    let nowhere = yang_runtime::Module::new("none", "");
    assert_eq!(
        Annotation::new(&nowhere, "a", 1_u8),
        Annotation::unqualified("a", 1_u8)
    );
}

#[test]
fn a_server_applies_the_edit_that_the_client_made() {
    let before: yang_dynamic::Datastore = document(r#"{"plant:site":{"label":"a","rpm":7}}"#);
    let delete = [Change::delete("/plant:site/label".parse().unwrap())];
    let edit = ConfigEdit::from_changes(plant(), &delete).unwrap();
    let merge =
        ConfigEdit::from_xml(plant(), format!("<site {PLANT}><rpm>8</rpm></site>")).unwrap();
    for (edit, after) in [
        (edit, r#"{"rpm":7}"#),
        (merge.clone(), r#"{"label":"a","rpm":8}"#),
        (
            merge
                .clone()
                .with_default_operation(DefaultOperation::Replace),
            r#"{"rpm":8}"#,
        ),
        (
            merge.with_default_operation(DefaultOperation::None),
            r#"{"label":"a","rpm":7}"#,
        ),
    ] {
        let operations: [Rpc; 2] = [
            EditConfig::new(EditTarget::Running, &edit).unwrap().into(),
            EditData::new(Datastore::Running)
                .with_edit(&edit)
                .unwrap()
                .into(),
        ];
        for operation in operations {
            let sent = Request::new("1", operation).to_xml().unwrap();
            let received = match Request::from_xml(sent).unwrap().operation {
                Rpc::EditConfig(operation) => operation.edit(plant(), &ReadOptions::strict()),
                Rpc::EditData(operation) => operation.edit(plant(), &ReadOptions::strict()),
                other => panic!("{other:?}"),
            };
            let mut tree = before.clone();
            received.unwrap().value.apply(&mut tree).unwrap();
            assert_eq!(
                tree.to_json().unwrap(),
                format!(r#"{{"plant:site":{after}}}"#)
            );
        }
    }
}

#[test]
fn an_edit_that_is_not_understood_is_not_guessed() {
    for (parameters, tag) in [
        (
            "<default-operation>nothing</default-operation><config/>",
            "invalid-value",
        ),
        ("<url>file:///a</url>", "operation-not-supported"),
    ] {
        let xml = rpc(&format!(
            "<edit-config><target><running/></target>{parameters}</edit-config>"
        ));
        let request =
            Request::<EditConfig>::decode(xml.as_bytes(), &ReadOptions::lenient()).unwrap();
        let error = request
            .value
            .operation
            .edit(plant(), &ReadOptions::lenient())
            .unwrap_err();
        assert_eq!(error.error_tag(), tag);
    }
}
