//! What real devices send, and the reference cases of replies and errors.

use yang_dynamic::{Datastore, Loader, Rpc};
use yang_models::netconf::operations::{self, Get};
use yang_models::netconf::{
    ClientEvent, ClientSession, Deframer, ErrorTag, Framing, Hello, Reply, Request, SessionOptions,
};
use yang_models::restconf::Errors;
use yang_runtime::view::SchemaNode;
use yang_runtime::{Annotation, Document, Filter, ReadOptions, Schema, WriteOptions};
use yang_test_data::{test_data, test_index};

use crate::{lenient, strict, vector};

fn case(path: &str) -> Vec<u8> {
    std::fs::read(test_data(&format!("cases/{path}"))).unwrap()
}

fn schema_of(folder: &str, module: &str) -> &'static Schema {
    let loader = Loader::new()
        .search_path(test_data(folder))
        .sources(yang_modules::BASE);
    loader.modules([module, "ietf-netconf"]).load().unwrap()
}

/// The one message of a file, whose framing is taken off a byte at a time.
fn unframed(bytes: Vec<u8>, framing: &str) -> Vec<u8> {
    let framing = match framing {
        "none" => return bytes,
        "chunked" => Framing::Chunked,
        _ => Framing::EndOfMessage,
    };
    let (mut deframer, mut messages) = (Deframer::new(framing, bytes.len()), Vec::new());
    for byte in bytes {
        deframer.receive(&[byte]);
        messages.extend(deframer.next_message().unwrap());
    }
    assert!(messages.len() == 1 && deframer.is_between_messages());
    messages.remove(0)
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn each_message_of_a_device_has_its_verdict_and_counts() {
    let rows = test_index("vectors/replies/INDEX.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        let (file, verdict) = (&row["file"], &*row["verdict"]);
        let xml = unframed(vector(&format!("replies/{file}")), &row["framing"]);
        if verdict == "hello" {
            let mut session = ClientSession::new(&SessionOptions::new()).unwrap();
            session.receive(&[&xml, &b"]]>]]>"[..]].concat());
            let Ok(Some(ClientEvent::Hello(hello))) = session.next_event() else {
                panic!("{file}")
            };
            let tags = String::from_utf8(xml)
                .unwrap()
                .matches("capability>")
                .count();
            assert_eq!(hello.capabilities().count(), tags / 2, "{file}");
            assert!(
                hello.supports(Hello::BASE_1_0)
                    && hello.capabilities().all(|uri| uri.trim() == uri)
            );
            continue;
        }
        let reply = lenient::<Reply>(&xml).value;
        let errors = reply.errors.iter().filter(|error| error.is_error()).count();
        let counts = [errors, reply.errors.len() - errors].map(|count| count.to_string());
        assert_eq!(counts, [&*row["errors"], &*row["warnings"]], "{file}");
        assert_eq!(
            lenient::<Reply<operations::output::Commit>>(&xml)
                .value
                .errors,
            reply.errors,
            "{file}"
        );
        assert!(
            reply
                .errors
                .iter()
                .all(|error| error.error_message.is_some()),
            "{file}"
        );

        let written = reply.to_xml().unwrap();
        assert_eq!(
            lenient::<Reply>(&written).value.errors,
            reply.errors,
            "{file}"
        );
        let tree = roxmltree::Document::parse(&written).unwrap();
        let has_ok = tree
            .root_element()
            .children()
            .any(|node| node.has_tag_name("ok"));
        let has_other = !reply.extra.nodes().is_empty();
        let found = match reply.into_result() {
            Err(_) => "error",
            Ok(_) if has_ok => "ok",
            Ok(content) if content.is_some() || has_other => "data",
            Ok(_) => "nothing",
        };
        assert_eq!(found, verdict, "{file}");
        assert!(
            verdict != "error"
                || !strict::<Reply>(&xml).is_ok_and(|reply| reply.into_result().is_ok())
        );
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_cases_of_replies_are_right() {
    for (folder, message) in [
        ("nested-error", "valve is locked"),
        ("unqualified-error", "not allowed"),
    ] {
        let xml = case(&format!("replies/{folder}/input.xml"));
        assert!(strict::<Reply>(&xml).is_err());
        let errors = lenient::<Reply>(&xml).value.into_result().unwrap_err();
        assert_eq!(errors[0].error_message.as_deref(), Some(message));
    }

    let xml = case("replies/no-namespace/reply.xml");
    let read = lenient::<Reply>(&xml);
    assert!(strict::<Reply>(&xml).is_err());
    assert_eq!(
        (read.warnings.len(), read.value.into_result()),
        (1, Ok(None))
    );

    let read: Reply = strict(case("replies/error-path-prefix/reply.xml")).unwrap();
    assert_eq!(
        read.errors[0].error_path.as_ref().unwrap().to_string(),
        "/{urn:example:unknown}a/b"
    );

    let options = ReadOptions::strict().schema(schema_of("cases/replies/nested-error", "pump"));
    let error =
        Request::<Rpc>::decode(&case("replies/unknown-namespace/rpc.xml"), &options).unwrap_err();
    let error = <Reply>::faults(&error).errors.remove(0);
    assert_eq!(error.error_tag, ErrorTag::UnknownNamespace);
    assert_eq!(error.error_info.bad_element.as_deref(), Some("x"));
    assert_eq!(
        error.error_info.bad_namespace.as_deref(),
        Some("urn:example:none")
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_cases_of_restconf_errors_are_right() {
    let file = |name: &str| case(&format!("edits/restconf-errors/{name}.json"));
    let errors = lenient::<Errors>(file("no-type")).value;
    assert_eq!(
        errors.to_rpc_errors().unwrap()[0].to_string(),
        "in-use: busy"
    );
    assert_eq!(errors.http_status(), 409);

    let errors: Errors = strict(file("own-tag")).unwrap();
    assert_eq!(
        errors.to_rpc_errors().unwrap()[0].other_tag(),
        Some("port-busy")
    );

    let schema = schema_of("cases/edits/restconf-errors", "lab-net");
    for (name, options, path, warnings) in [
        (
            "input-path",
            ReadOptions::strict(),
            "/lab-net:input/delay",
            0,
        ),
        (
            "resource-path",
            ReadOptions::lenient(),
            "/lab-net:net/port[name='a']",
            1,
        ),
    ] {
        let read = Errors::decode(&file(name), &options.schema(schema)).unwrap();
        assert_eq!(
            read.value.error[0].error_path.as_ref().unwrap().to_string(),
            path
        );
        assert_eq!(read.warnings.len(), warnings);
    }
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_cases_of_filters_and_bad_bytes_are_right() {
    let filter_of = |xml: &[u8]| {
        let tree = roxmltree::Document::parse(str::from_utf8(xml).unwrap()).unwrap();
        let filter = tree
            .descendants()
            .find(|node| node.has_tag_name("filter"))
            .unwrap();
        [
            filter.attribute("type"),
            filter.attribute("select"),
            filter.lookup_namespace_uri(Some("q")),
        ]
        .map(|text| text.unwrap().to_owned())
    };
    let xml = case("edits/xpath-filter-prefix/rpc.xml");
    let options =
        ReadOptions::strict().schema(schema_of("cases/edits/xpath-filter-prefix", "lab-net"));
    let request = Request::<Rpc>::decode(&xml, &options).unwrap().value;
    assert_eq!(
        filter_of(request.to_xml().unwrap().as_bytes()),
        filter_of(&xml)
    );

    let mut get = Get::default().with_filter(&Filter::all());
    let select = Annotation::unqualified("select", "/q:net".to_owned());
    get.extra
        .annotate_member("filter", select.with_prefix("q", "urn:example:lab-net"));
    let built = Request::new("1", get).to_xml().unwrap();
    assert_eq!(
        filter_of(built.as_bytes()),
        filter_of(&case("edits/xpath-filter-attributes/expected.xml"))
    );

    let (xml, schema) = (
        case("edits/bad-byte/input.xml"),
        schema_of("cases/edits/bad-byte", "pump"),
    );
    let read = |options: ReadOptions| Reply::<Datastore>::decode(&xml, &options.schema(schema));
    assert_eq!(
        read(ReadOptions::strict()).unwrap_err().error_tag(),
        "malformed-message"
    );
    let reply = read(ReadOptions::lenient()).unwrap();
    assert_eq!(reply.warnings.len(), 1);
    let rpm = reply
        .value
        .view()
        .find(&"/pump:station/rpm".parse().unwrap());
    assert_eq!(rpm.unwrap().value().unwrap().to_string(), "7");
    reply
        .value
        .encode(&mut Vec::new(), &WriteOptions::xml().lossy())
        .unwrap();
}

/// A line for each node, with all that the view says of it.
fn outline(node: SchemaNode, lines: &mut Vec<String>) {
    let types = node
        .value_type()
        .into_iter()
        .flat_map(|ty| ty.members().chain([ty]));
    let types: Vec<_> = types
        .map(|ty| (ty.builtin(), ty.names().collect::<Vec<_>>()))
        .collect();
    let (cases, count) = (node.cases().collect::<Vec<_>>(), node.children().len());
    lines.push(format!(
        "{node:?} {cases:?} {types:?} {:?} {} {count}",
        node.defaults(),
        node.is_mandatory()
    ));
    node.children().for_each(|child| outline(child, lines));
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_ready_made_operations_are_those_of_the_published_modules() {
    let loader = Loader::new()
        .search_path(test_data("yang/netconf"))
        .sources(yang_modules::BASE);
    let modules = [
        "ietf-netconf",
        "ietf-netconf-with-defaults",
        "ietf-netconf-nmda",
        "ietf-netconf-monitoring",
        "ietf-origin",
        "ietf-datastores",
    ];
    let schema = loader.modules(modules).load().unwrap();
    let mut compared = 0;
    for (_, published) in schema.messages() {
        let xml = format!(
            r#"<{} xmlns="{}"/>"#,
            published.name(),
            published.module().unwrap().namespace()
        );
        macro_rules! own {
            ($($name:ident)+) => {[$(operations::output::$name::default().view().schema()),+]};
        }
        let outputs = own!(CancelCommit CloseSession Commit CopyConfig DeleteConfig DiscardChanges EditConfig EditData Get GetConfig GetData GetSchema KillSession Lock Unlock Validate);
        let inputs = [
            operations::GetData::new(yang_models::ietf_datastores::Datastore::Running)
                .view()
                .schema(),
            operations::EditData::new(yang_models::ietf_datastores::Datastore::Running)
                .view()
                .schema(),
            operations::GetSchema::new(String::new()).view().schema(),
            operations::KillSession::new(1).view().schema(),
            lenient::<operations::Rpc>(&xml).value.view().schema(),
        ];
        let is_same =
            |own: &SchemaNode| (own.kind(), own.name()) == (published.kind(), published.name());
        let own = inputs.into_iter().chain(outputs).find(is_same).expect(&xml);
        let [mut ours, mut theirs] = [Vec::new(), Vec::new()];
        outline(own, &mut ours);
        outline(published, &mut theirs);
        assert_eq!(ours, theirs);
        compared += 1;
    }
    assert_eq!(compared, 32);
}
