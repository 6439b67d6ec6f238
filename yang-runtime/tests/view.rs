//! The public view of trees and schemas.

use yang_runtime::view::{BuiltinType, Node, SchemaKind, Value};
use yang_runtime::{
    Annotation, AnyData, Binary, Bits, Container, DateAndTime, Decimal64, Document, DocumentType,
    Extra, List, Module, Name, Path, ReadOptions, Schema, Text, Yang,
};

static ACME: Module = Module::new("acme", "urn:acme");
static VENDOR: Module = Module::new("vendor", "urn:vendor");
static SCHEMA: Schema = Schema::new(&[&ACME, &VENDOR])
    .with_datastore(DocumentType::of::<Datastore>())
    .with_messages(&[DocumentType::of::<Stalled>()]);

#[derive(Clone, Yang)]
#[yang(datastore, schema = SCHEMA)]
struct Datastore {
    #[yang(container = "rack", module = ACME)]
    rack: Container<Rack>,
    #[yang(container = "log", module = ACME, state)]
    log: Container<Log>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, container = "rack", schema = SCHEMA)]
struct Rack {
    #[yang(list = "fan", ordered_by_user)]
    fan: List<Fan>,
    #[yang(anydata = "spare")]
    spare: Option<AnyData>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, keys = "row id")]
struct Fan {
    #[yang(leaf = "duty", default = "50", units = "percent")]
    duty: Option<u8>,
    #[yang(leaf = "id")]
    id: Label,
    #[yang(leaf = "row")]
    row: u32,
    #[yang(leaf = "duty", module = VENDOR, state)]
    real_duty: Option<Decimal64<2>>,
    #[yang(leaf_list = "tag")]
    tag: Vec<Tag>,
    #[yang(choice = "drive")]
    drive: Option<Drive>,
    #[yang(leaf = "faults")]
    faults: Option<Bits<Fault>>,
    #[yang(leaf = "make")]
    make: Option<Make>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(typedef = "label")]
struct Label(Text);

#[derive(Clone, Yang)]
#[yang(union)]
enum Tag {
    Number(i64),
    Size(Size),
    Label(Label),
}

#[derive(Clone, Yang)]
#[yang(enumeration)]
enum Size {
    #[yang(name = "small", value = -1)]
    Small,
}

#[derive(Clone, Yang)]
#[yang(bits)]
enum Fault {
    #[yang(name = "hot")]
    Hot,
    #[yang(name = "loud", position = 4)]
    Loud,
}

#[derive(Clone, Yang)]
#[yang(identityref, base = "acme:make")]
enum Make {
    #[yang(name = "breeze", module = VENDOR)]
    Breeze,
    #[yang(unlisted)]
    Other(Name),
}

#[derive(Clone, Yang)]
#[yang(choice, module = ACME)]
enum Drive {
    #[yang(case = "by-belt", leaf = "belt", empty)]
    Belt,
    #[yang(case = "by-motor", leaf = "firmware")]
    Motor(Binary),
}

#[derive(Clone, Yang)]
#[yang(module = ACME, container = "log", schema = SCHEMA)]
struct Log {
    #[yang(list = "entry", state)]
    entry: Vec<Entry>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME)]
struct Entry {
    #[yang(leaf = "time")]
    time: Option<DateAndTime>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = ACME, notification = "stalled", schema = SCHEMA)]
#[yang(ancestor(container = "rack"), ancestor(list = "fan"))]
struct Stalled {
    #[yang(ancestor_key = "row", of = 1)]
    row: u32,
    #[yang(ancestor_key = "id", of = 1)]
    id: Label,
    #[yang(leaf = "again")]
    again: Option<bool>,
    extra: Extra,
}

const DATA: &str = r#"{
    "acme:rack": {"fan": [
        {"id": "a", "row": 1, "duty": 40, "vendor:duty": "39.50", "tag": ["-7", "small", "x"],
         "belt": [null], "faults": "loud hot", "make": "vendor:breeze"},
        {"id": "b", "row": 2, "firmware": "AQI="}]},
    "acme:log": {"entry": [{}, {"time": "2026-01-02T03:04:05Z"}]}
}"#;

fn leaves(top: Node<'_>) -> Vec<String> {
    let leaf = |node: Node<'_>| Some(format!("{} {}", node.path(), node.value()?));
    top.walk().filter_map(leaf).collect()
}

fn path(text: &str) -> Path {
    text.parse().unwrap()
}

#[test]
fn a_walk_gives_each_leaf_with_its_path_and_canonical_value() {
    let data = Datastore::from_json(DATA).unwrap();
    let expected = [
        "/acme:rack/fan[row='1'][id='a']/row 1",
        "/acme:rack/fan[row='1'][id='a']/id a",
        "/acme:rack/fan[row='1'][id='a']/duty 40",
        "/acme:rack/fan[row='1'][id='a']/vendor:duty 39.5",
        "/acme:rack/fan[row='1'][id='a']/tag[.='-7'] -7",
        "/acme:rack/fan[row='1'][id='a']/tag[.='small'] small",
        "/acme:rack/fan[row='1'][id='a']/tag[.='x'] x",
        "/acme:rack/fan[row='1'][id='a']/belt ",
        "/acme:rack/fan[row='1'][id='a']/faults hot loud",
        "/acme:rack/fan[row='1'][id='a']/make vendor:breeze",
        "/acme:rack/fan[row='2'][id='b']/row 2",
        "/acme:rack/fan[row='2'][id='b']/id b",
        "/acme:rack/fan[row='2'][id='b']/firmware AQI=",
        "/acme:log/entry[2]/time 2026-01-02T03:04:05Z",
    ];
    assert_eq!(leaves(data.view()), expected);
    assert_eq!(leaves(data.rack.view()), expected[..13]);
    assert_eq!(
        leaves(Node::of(&data.rack.fan[1]))[2],
        "/acme:firmware AQI="
    );
}

#[test]
fn nodes_that_are_kept_keep_their_paths() {
    let data = Datastore::from_json(DATA).unwrap();
    let while_walking: Vec<_> = data.walk().map(|node| node.path()).collect();
    let kept: Vec<_> = data.walk().collect();
    assert_eq!(
        kept.iter().map(Node::path).collect::<Vec<_>>(),
        while_walking
    );
    assert_eq!((kept.len(), &while_walking[0]), (21, &Path::root()));
}

#[test]
fn each_node_is_found_by_its_path_in_either_form() {
    let data = Datastore::from_json(DATA).unwrap();
    for top in [
        data.view(),
        data.rack.view(),
        data.log.view(),
        Node::of(&data.rack.fan[0]),
    ] {
        for node in top.walk() {
            let resource = node.path().to_resource().ok().map(|text| path(&text));
            for form in resource.into_iter().chain([node.path()]) {
                assert_eq!(
                    node.find(&form).map(|found| found.path()),
                    Some(node.path())
                );
            }
        }
    }
    for absent in [
        "/acme:rack/fan",
        "/acme:rack/fan=1,b",
        "/acme:rack/fan=x,a",
        "/acme:rack/fan=1,a/firmware",
        "/acme:log",
    ] {
        assert!(data.rack.view().find(&path(absent)).is_none(), "{absent}");
    }
}

#[test]
fn values_have_the_variant_of_their_type() {
    let data = Datastore::from_json(DATA).unwrap();
    let fan = data.rack.view().child("fan").unwrap();
    let value = |name| fan.child(name).unwrap().value().unwrap();
    assert_eq!(value("duty"), Value::Integer(40));
    assert_eq!(
        value("vendor:duty"),
        Value::Decimal {
            units: 3950,
            fraction_digits: 2
        }
    );
    assert_eq!(value("vendor:duty").to_f64_lossy(), Some(39.5));
    assert_eq!(value("belt"), Value::Empty);
    let tags: Vec<_> = fan
        .children_named("tag")
        .flat_map(|tag| tag.value())
        .collect();
    let small = Value::Enum {
        name: "small",
        value: -1,
    };
    assert_eq!(tags, [Value::Integer(-7), small, Value::String("x")]);
    let (Value::Bits(faults), Value::Identity(make)) = (value("faults"), value("make")) else {
        panic!("{fan:?}");
    };
    assert_eq!(faults.iter().collect::<Vec<_>>(), ["hot", "loud"]);
    assert_eq!((make.module(), make.name()), (Some("vendor"), "breeze"));
    assert_eq!(fan.as_struct::<Fan>().map(|fan| fan.row), Some(1));
}

#[test]
fn the_walk_enters_typed_anydata_unless_told_not_to() {
    let text = r#"{"acme:rack": {"spare": {"acme:rack": {"fan": [{"row": 3, "id": "c"}]}}}}"#;
    let as_datastore = ReadOptions::strict().anydata::<Datastore>("spare");
    for options in [as_datastore, ReadOptions::strict().anydata::<Rack>("spare")] {
        let rack = Rack::decode(text.as_bytes(), &options).unwrap().value;
        let row = "/acme:rack/spare/rack/fan[row='3'][id='c']/row";
        assert_eq!(leaves(rack.view())[0], format!("{row} 3"));
        assert_eq!(
            rack.view().find(&path(row)).unwrap().value(),
            Some(Value::Integer(3))
        );
        let content = rack.spare.as_ref().unwrap().view().unwrap();
        assert_eq!(leaves(content)[0], "/acme:rack/fan[row='3'][id='c']/row 3");
        assert_eq!(rack.walk().without_anydata_content().count(), 2);
    }
    let raw = Rack::from_json(text).unwrap();
    let last = raw.walk().last().unwrap();
    assert!(last.as_anydata().unwrap().as_raw().is_some() && last.children().next().is_none());
}

#[test]
fn children_can_be_skipped() {
    let data = Datastore::from_json(DATA).unwrap();
    let (mut walk, mut names) = (data.walk(), Vec::new());
    while let Some(node) = walk.next() {
        names.push(node.schema().name());
        if node.schema().kind() == SchemaKind::List {
            walk.skip_children();
        }
    }
    assert_eq!(names, ["", "rack", "fan", "fan", "log", "entry", "entry"]);
}

#[test]
fn annotations_and_raw_children_are_at_their_nodes() {
    let text = br#"{"acme:rack": {"fan": [{"row": 1, "id": "a", "tag": ["x", "y"], "rpm": 9}]}}"#;
    let mut rack = Rack::decode(text, &ReadOptions::lenient()).unwrap().value;
    let note = Annotation::new(&ACME, "note", 1_u8);
    rack.fan
        .iter_mut()
        .next()
        .unwrap()
        .extra
        .annotate_at("tag", 1, note.clone());
    let annotated: Vec<_> = rack
        .walk()
        .filter(|node| !node.annotations().is_empty())
        .collect();
    assert_eq!(
        format!("{annotated:?}"),
        r#"[/acme:rack/fan[row='1'][id='a']/tag[.='y'] = "y"]"#
    );
    assert_eq!(annotated[0].annotations(), [note]);
    assert_eq!(
        annotated[0].parent().unwrap().raw_children()[0]
            .name()
            .name(),
        "rpm"
    );
}

#[test]
fn a_nested_message_has_the_path_of_its_ancestors() {
    let text = r#"{"acme:rack": {"fan": [{"row": 1, "id": "a", "stalled": {"again": true}}]}}"#;
    let message = Stalled::from_json(text).unwrap();
    assert_eq!(
        leaves(message.view()),
        ["/acme:rack/fan[row='1'][id='a']/stalled/again true"]
    );
    assert!(
        message
            .view()
            .find(&path("/acme:rack/fan=1,a/stalled/again"))
            .is_some()
    );
    assert!(
        message
            .view()
            .find(&path("/acme:rack/fan=1,b/stalled/again"))
            .is_none()
    );
    let listed: Vec<_> = SCHEMA
        .messages()
        .map(|(path, node)| format!("{path} {node:?}"))
        .collect();
    assert_eq!(
        listed,
        ["/acme:rack/fan/stalled Notification(acme:stalled)"]
    );
    assert!(message.walk().all(|node| !node.schema().is_config()));
}

#[test]
fn the_schema_is_there_without_data() {
    let top = SCHEMA.datastore().unwrap();
    assert_eq!(
        format!("{:?}", top.children().collect::<Vec<_>>()),
        "[Container(acme:rack), Container(acme:log)]"
    );
    let fan = top.find(&path("/acme:rack/fan")).unwrap();
    assert!(fan.is_user_ordered() && fan.is_config() && fan.value_type().is_none());
    assert_eq!(
        fan.keys().map(|key| key.name()).collect::<Vec<_>>(),
        ["row", "id"]
    );
    assert_eq!(
        fan.children()
            .filter(|child| child.is_key() && child.is_mandatory())
            .count(),
        2
    );

    let duty = fan.child("duty").unwrap();
    assert_eq!(
        (duty.defaults(), duty.units()),
        (&["50"][..], Some("percent"))
    );
    let real = fan.child("vendor:duty").unwrap();
    assert!(!real.is_config() && real.value_type().unwrap().fraction_digits() == Some(2));
    assert_eq!(
        fan.child("belt").unwrap().cases().collect::<Vec<_>>(),
        [("drive", "by-belt")]
    );

    let ty = |name| fan.child(name).unwrap().value_type().unwrap();
    assert_eq!(
        (ty("id").typedef(), ty("id").builtin()),
        (Some("label"), BuiltinType::String)
    );
    let members: Vec<_> = ty("tag")
        .members()
        .map(|member| member.to_string())
        .collect();
    assert_eq!(members, ["int64", "enumeration", "label"]);
    assert_eq!(
        ty("faults").names().collect::<Vec<_>>(),
        [("hot", 0), ("loud", 4)]
    );

    // State is inherited, and a container on its own knows it from its set.
    assert!(!top.find(&path("/acme:log/entry/time")).unwrap().is_config());
    assert!(!Log::default().view().schema().is_config());
}
