//! No read turns a reported error into success.

use yang_dynamic::{Datastore, Output, Rpc};
use yang_models::netconf::{ErrorTag, Reply, Request, RpcError};
use yang_models::restconf::Errors;
use yang_runtime::{Document, ErrorKind, ReadOptions, Result, WarningKind};

use crate::{NETCONF, PLANT, document, lenient, reply, rpc, strict};

fn rpc_error(attributes: &str, severity: &str, rest: &str) -> String {
    format!(
        "<rpc-error {attributes}><error-type>protocol</error-type><error-tag>in-use</error-tag>\
         <error-severity>{severity}</error-severity><error-message>busy</error-message>{rest}</rpc-error>"
    )
}

fn as_data(xml: &str) -> Reply<Datastore> {
    Reply::decode(xml.as_bytes(), &lenient()).unwrap().value
}

fn as_output(xml: &str, options: &ReadOptions) -> Result<Reply<Output>> {
    let request: Request<Rpc> = document(&rpc(&format!("<inspect {PLANT}/>")));
    Ok(request.decode_reply(xml.as_bytes(), options)?.value)
}

/// Replies in which `error` stands somewhere outside `<data>`.
fn placements(error: &str) -> Vec<String> {
    let mut all = [
        error.to_owned(),
        format!("<ok/>{error}"),
        format!("<data/>{error}"),
        format!("<results>{error}</results>"),
        format!("<results>{error}<ok/></results><ok/>"),
        format!(r#"<a xmlns="urn:v"><b>text<c>{error}</c>more</b></a>"#),
        format!("<results><data>{error}</data></results>"),
        format!(r#"<data xmlns="urn:v">{error}</data>"#),
        format!("<ok>{error}</ok>"),
        format!("<findings {PLANT}><count>1</count><more>{error}</more></findings>"),
        format!("<findings {PLANT}><count>{error}</count></findings>"),
        format!("<report {PLANT}>{error}</report>"),
    ]
    .map(|content| reply(&content))
    .to_vec();
    all.push(format!("<rpc-reply><results>{error}</results></rpc-reply>"));
    all.push(reply("<ok/>") + &reply(error));
    all
}

#[test]
fn an_error_counts_at_any_depth_and_in_any_namespace() {
    for namespace in ["", NETCONF, r#"xmlns="""#, r#"xmlns="urn:w""#] {
        for (severity, is_failure) in [("error", true), ("warning", false)] {
            for xml in placements(&rpc_error(namespace, severity, "")) {
                let (data, output) = (as_data(&xml), as_output(&xml, &lenient()).unwrap());
                for errors in [&data.errors, &output.errors] {
                    let shown: Vec<_> = errors.iter().map(RpcError::to_string).collect();
                    assert_eq!(shown, ["in-use: busy"], "{xml}");
                }
                for written in [data.to_xml().unwrap(), output.to_xml().unwrap()] {
                    assert_eq!(written.matches("busy").count(), 1, "{written}");
                }
                assert_eq!(data.into_result().is_err(), is_failure, "{xml}");
                assert_eq!(output.into_result().is_err(), is_failure, "{xml}");
                let strictly = as_output(&xml, &strict());
                assert!(
                    strictly.is_err() || strictly.unwrap().errors.len() == 1,
                    "{xml}"
                );
            }
        }
    }
}

#[test]
fn an_error_that_says_little_is_a_failure() {
    let severity = |text| format!("<error-severity>{text}</error-severity>");
    for (content, message) in [
        (String::new(), None),
        ("no such port".into(), Some("no such port")),
        (severity("fatal"), None),
        (severity("warning") + &severity("error"), None),
    ] {
        for xml in placements(&format!("<rpc-error>{content}</rpc-error>")) {
            let errors = as_data(&xml).into_result().unwrap_err();
            assert_eq!(
                (errors.len(), errors[0].error_message.as_deref()),
                (1, message),
                "{xml}"
            );
        }
    }
}

#[test]
fn an_error_inside_a_warning_counts() {
    let failure = rpc_error("", "error", "");
    for inside in [
        failure.clone(),
        format!("<error-info><why>{failure}</why></error-info>"),
    ] {
        let read = as_data(&reply(&rpc_error("", "warning", &inside)));
        assert_eq!(as_data(&read.to_xml().unwrap()), read);
        assert_eq!(read.into_result().unwrap_err().len(), 2);
    }
    let deep = reply(&("<rpc-error>".repeat(100) + &"</rpc-error>".repeat(100)));
    let error = <Reply>::decode(deep.as_bytes(), &lenient()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn data_and_what_a_schema_describes_are_no_errors() {
    let error = rpc_error("", "error", "");
    let nmda = r#"xmlns="urn:ietf:params:xml:ns:yang:ietf-netconf-nmda""#;
    for content in [
        format!("<data><log>{error}</log></data>"),
        format!("<data {nmda}>{error}</data>"),
        "<note><!-- <rpc-error/> --><![CDATA[<rpc-error/>]]><rpc-errors/></note>".into(),
    ] {
        assert_eq!(as_data(&reply(&content)).errors, []);
        assert_eq!(as_output(&reply(&content), &lenient()).unwrap().errors, []);
    }
    for content in [
        format!("<findings {PLANT}><rpc-error><note>x</note></rpc-error></findings>"),
        format!("<data {PLANT}>{error}</data>"),
    ] {
        assert_eq!(as_output(&reply(&content), &strict()).unwrap().errors, []);
    }
}

#[test]
fn a_nested_error_is_written_once_its_element_is_gone() {
    let mut read = as_data(&reply(&format!(
        "<results>{}</results>",
        rpc_error("", "error", "")
    )));
    read.extra.clear();
    let again: Reply = document(&read.to_xml().unwrap());
    assert_eq!(again.errors, read.errors);
    assert_eq!(again.errors.len(), 1);
}

#[test]
fn a_message_without_a_namespace_is_read_leniently_as_if_it_had_it() {
    let error = rpc_error(
        "",
        "error",
        "<error-info><bad-element>x</bad-element></error-info>",
    );
    for content in [
        "<ok/>",
        &format!("<data><site {PLANT}><rpm>7</rpm></site></data>"),
        &error,
    ] {
        let bare = format!(r#"<rpc-reply message-id="1">{content}</rpc-reply>"#);
        assert!(Reply::<Datastore>::decode(bare.as_bytes(), &strict()).is_err());
        let read = Reply::<Datastore>::decode(bare.as_bytes(), &lenient()).unwrap();
        assert_eq!(read.value, document(&reply(content)));
        assert_eq!(read.warnings.len(), 1);
        assert_eq!(read.warnings[0].kind(), WarningKind::WrongPrefix);
    }
    let bare = format!(r#"<rpc message-id="1"><inspect {PLANT}/></rpc>"#);
    let read = Request::<Rpc>::decode(bare.as_bytes(), &lenient()).unwrap();
    assert_eq!(
        read.value.to_xml().unwrap(),
        rpc(&format!("<inspect {PLANT}/>"))
    );
    assert!(<Reply>::decode(br#"<rpc-reply xmlns="urn:v"><ok/></rpc-reply>"#, &lenient()).is_err());
}

#[test]
fn a_prefix_is_never_given_as_a_module() {
    let rest = format!(
        r#"<error-path xmlns:v="urn:v" xmlns:p="urn:example:plant">/p:site/v:a[v:k='v:x']/v:b</error-path>
           <error-info><non-unique {} xmlns:v="urn:v">/v:a/v:b</non-unique></error-info>"#,
        r#"xmlns="urn:ietf:params:xml:ns:yang:1""#
    );
    let read: Reply<Datastore> = document(&reply(&rpc_error("", "error", &rest)));
    let error = &read.errors[0];
    assert_eq!(
        error.to_string(),
        "in-use at /plant:site/{urn:v}a[k='{urn:v}x']/b: busy"
    );
    assert_eq!(error.error_info.non_unique[0].to_string(), "/{urn:v}a/b");
    assert_eq!(document::<Reply<Datastore>>(&read.to_xml().unwrap()), read);
    assert_eq!(Errors::from(error.clone()).error[0].error_path, None);
}

#[test]
fn an_unknown_namespace_is_named_with_its_element() {
    for (namespace, tag, named) in [
        ("urn:none", ErrorTag::UnknownNamespace, Some("urn:none")),
        (
            "http://a/b:c",
            ErrorTag::UnknownNamespace,
            Some("http://a/b:c"),
        ),
        ("urn:example:plant", ErrorTag::UnknownElement, None),
    ] {
        let xml = rpc(&format!(
            r#"<inspect {PLANT}><x xmlns="{namespace}"/></inspect>"#
        ));
        let error = RpcError::from(Request::<Rpc>::decode(xml.as_bytes(), &strict()).unwrap_err());
        assert_eq!(
            (error.error_tag, error.error_info.bad_namespace.as_deref()),
            (tag, named)
        );
        assert_eq!(error.error_info.bad_element.as_deref(), Some("x"));
        assert_eq!(error.error_path.unwrap().to_string(), "/plant:inspect");
    }
}
