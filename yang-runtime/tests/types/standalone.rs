//! List entries and inner containers without their tree.

use acme::{Fan, Mode, Overheated, Power, Rack};
// The glob must leave the methods of `Document` unambiguous.
use yang_runtime::*;

static LAB: Module = Module::new("lab", "urn:lab").with_schema(|| &SCHEMA);
static LOOSE: Module = Module::new("loose", "urn:loose");
static SCHEMA: Schema = Schema::new(&[&LAB])
    .with_datastore(DocumentType::of::<Lab>())
    .with_messages(&[DocumentType::of::<Scan>()])
    .with_sids(&[
        (100, "/lab:east"),
        (101, "/lab:east/probe"),
        (102, "/lab:east/probe/probe"),
        (200, "/lab:west"),
        (205, "/lab:west/probe"),
        (209, "/lab:west/probe/probe"),
        (210, "/lab:scan"),
        (211, "/lab:scan/input"),
        (212, "/lab:scan/input/area"),
        (213, "/lab:scan/input/area/width"),
    ]);

#[derive(Clone, Yang)]
#[yang(datastore, schema = SCHEMA)]
struct Lab {
    #[yang(container = "east", module = LAB)]
    east: Container<Wing>,
    #[yang(container = "west", module = LAB)]
    west: Container<Wing>,
    #[yang(list = "log", module = LAB, state)]
    log: Vec<Log>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LAB)]
struct Wing {
    #[yang(container = "probe")]
    probe: Container<Probe>,
    #[yang(container = "wing", presence)]
    wing: Option<Container<Wing>>,
    #[yang(choice = "light")]
    light: Option<Light>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(choice, module = LAB)]
enum Light {
    #[yang(case = "lamp")]
    Lamp(Lamp),
}

#[derive(Clone, Yang)]
#[yang(module = LAB)]
struct Lamp {
    #[yang(leaf = "watts")]
    watts: Option<u8>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LAB)]
#[yang(must(xpath = "not(probe) or ../wing"))]
#[yang(must(xpath = "not(probe) or ../../../west"))]
#[yang(must(xpath = "not(probe) or /west/wing"))]
#[yang(must(xpath = "not(probe) or following-sibling::wing"))]
#[yang(must(xpath = "not(probe) or ancestor::east"))]
struct Probe {
    #[yang(leaf = "probe")]
    probe: Option<u8>,
    #[yang(leaf = "depth", mandatory, when(xpath = "../../wing"))]
    depth: Option<u8>,
    #[yang(leaf = "gain", default = "3", when(xpath = "not(../../wing)"))]
    gain: Option<u8>,
    #[yang(leaf = "watches", require_instance)]
    watches: Option<InstanceIdentifier>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LAB)]
struct Log {
    #[yang(leaf_list = "code")]
    code: Vec<u8>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LOOSE)]
struct Loose {
    #[yang(leaf = "size", mandatory)]
    size: Option<u8>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LAB, input = "scan", schema = SCHEMA)]
struct Scan {
    #[yang(container = "area")]
    area: Container<Area>,
    extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = LAB)]
struct Area {
    #[yang(leaf = "width")]
    width: Option<u8>,
    extra: Extra,
}

fn written(node: &impl Struct, options: &WriteOptions) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    node.encode_alone(&mut out, options).map(|()| out)
}

fn lenient<T: Struct>(text: &str) -> Result<Decoded<T>> {
    T::decode_alone(text.as_bytes(), &ReadOptions::lenient())
}

fn probe() -> Probe {
    Probe {
        probe: Some(1),
        ..Probe::default()
    }
}

#[test]
fn an_entry_has_the_body_of_its_resource_in_each_encoding() -> Result<()> {
    let (rack, path) = (acme::rack(), "/acme:rack/fan[id='2']".parse()?);
    let resource = Resource::new(&rack, &path, &rack.get_at(&path)?.unwrap())?;
    let all = [Encoding::Json, Encoding::Xml, Encoding::Cbor].map(WriteOptions::new);
    for options in all.into_iter().chain([WriteOptions::cbor_sid()]) {
        let mut expected = Vec::new();
        resource.encode(&mut expected, &options)?;
        assert_eq!(written(&rack.fan[1], &options)?, expected);
        let read = Fan::decode_alone(&expected, &ReadOptions::strict())?;
        assert_eq!(read.value, rack.fan[1]);
    }
    Ok(())
}

#[test]
fn a_top_level_container_is_written_as_its_document_is() -> Result<()> {
    let rack = acme::rack();
    assert_eq!(rack.to_xml_alone()?, rack.to_xml()?);
    assert_eq!(
        written(&rack, &WriteOptions::cbor_sid())?,
        rack.to_cbor_sid()?
    );
    assert_eq!(Rack::from_json_alone(rack.to_json()?)?, rack);
    Ok(())
}

#[test]
fn an_empty_container_keeps_its_name() -> Result<()> {
    let empty = Power::default();
    assert_eq!(empty.to_json_alone()?, r#"{"acme:power":{}}"#);
    assert_eq!(Power::from_xml_alone(empty.to_xml_alone()?)?, empty);
    assert_eq!(Power::from_json_alone("{}")?, empty);
    Ok(())
}

#[test]
fn json_may_have_only_the_members() -> Result<()> {
    for json in [r#"{"id":7}"#, r#"{"acme:id":7}"#] {
        assert_eq!(Fan::from_json_alone(json)?, Fan::new(7));
        assert_eq!(lenient(json)?, Decoded::new(Fan::new(7), Vec::new()));
    }
    for json in [
        r#"{"probe":1}"#,
        r#"{"lab:probe":1}"#,
        r#"{"lab:probe":{"probe":1}}"#,
    ] {
        assert_eq!(Probe::from_json_alone(json)?, probe());
        assert_eq!(lenient(json)?, Decoded::new(probe(), Vec::new()));
    }
    Ok(())
}

#[test]
fn a_lenient_read_keeps_what_it_cannot_type() -> Result<()> {
    let json = r#"{"acme:fan":[{"id":1,"colour":"red"}]}"#;
    let read = lenient::<Fan>(json)?;
    assert_eq!(read.warnings[0].path(), "/acme:fan[id='1']/colour");
    assert_eq!(read.value.to_json_alone()?, json);
    let error = Fan::from_json_alone(json).unwrap_err();
    assert_eq!(
        (error.path(), error.line()),
        (read.warnings[0].path(), Some(1))
    );
    Ok(())
}

#[test]
fn no_read_drops_what_stands_beside_the_node() {
    use ErrorKind::{Duplicate, InvalidValue, Missing, Shape, Syntax, UnknownNode};
    for (text, kind) in [
        (r#"{"acme:fan":[{"id":1},{"id":2}]}"#, Shape),
        (r#"{"acme:fan":[{"id":1},{"id":1}]}"#, Duplicate),
        (r#"{"acme:fan":[{"id":1}],"acme:name":"r1"}"#, UnknownNode),
        (r#"{"acme:fan":[{"id":"x"}]}"#, InvalidValue),
        (r#"{"acme:fan":[{"duty":1}]}"#, Missing),
        (r#"{"acme:fan":[{"id":1}"#, Syntax),
        (r#"<power xmlns="urn:acme"/>"#, UnknownNode),
    ] {
        for options in [ReadOptions::strict(), ReadOptions::lenient()] {
            let error = Fan::decode_alone(text.as_bytes(), &options).unwrap_err();
            assert_eq!(error.kind(), kind, "{text}: {error}");
        }
    }
}

#[test]
fn rules_inside_the_node_are_judged() {
    let fan = Fan {
        duty: Some(140),
        mode: Some(Mode::Quiet),
        boost: Some(true),
        spare: Some(9),
        ..Fan::new(1)
    };
    let error = fan.validate_alone().unwrap_err();
    let paths = Vec::from_iter(error.faults().map(Error::path));
    let expected = ["", "/duty", "/boost"].map(|end| format!("/acme:fan[id='1']{end}"));
    assert_eq!(paths, expected);
}

#[test]
fn rules_that_look_outside_are_not() -> Result<()> {
    let mut lab = Lab::default();
    *lab.west.probe = probe();
    lab.west.probe.watches = Some("/lab:east/probe/probe".parse()?);
    assert!(lab.validate().is_err());
    lab.west.probe.validate_alone()?;

    let all = WriteOptions::json().defaults(Defaults::ReportAll);
    assert_eq!(written(&probe(), &all)?, br#"{"lab:probe":{"probe":1}}"#);
    let filled = br#"{"acme:fan":[{"id":1,"duty":50}]}"#;
    assert_eq!(written(&Fan::new(1), &all)?, filled);
    Ok(())
}

#[test]
fn state_data_is_known_by_its_place() -> Result<()> {
    let log = Log::from_json_alone(r#"{"lab:log":[{"code":[1,1]}]}"#)?;
    log.validate_alone()?;
    assert_eq!(log.validate_config_alone().unwrap_err().path(), "/lab:log");
    let changes = log.diff_alone(&Log::default());
    assert!(
        changes
            .iter()
            .all(|change| change.path().steps().len() == 2)
    );
    Ok(())
}

#[test]
fn a_shared_struct_reads_each_of_its_sids_and_writes_none() -> Result<()> {
    for (sid, delta) in [(101, 1), (205, 4)] {
        let cbor = [0xa1, 0x18, sid, 0xa1, delta, 1];
        assert_eq!(Probe::from_cbor_alone(cbor)?, probe());
    }
    let error = written(&probe(), &WriteOptions::cbor_sid()).unwrap_err();
    assert!(
        (error.reason()).contains("/lab:east/probe or /lab:west/probe"),
        "{error}"
    );
    Ok(())
}

#[test]
fn a_container_of_an_operation_has_its_sid() -> Result<()> {
    let cbor = [0xa1, 0x18, 212, 0xa1, 1, 7];
    let area = Area::from_cbor_alone(cbor)?;
    assert_eq!(area.width, Some(7));
    assert_eq!(written(&area, &WriteOptions::cbor_sid())?, cbor);
    Ok(())
}

#[test]
fn a_struct_without_one_name_is_read_and_checked_but_not_written() -> Result<()> {
    let wing = Wing::from_xml_alone(r#"<west xmlns="urn:lab"><watts>9</watts></west>"#)?;
    let reason = wing.to_json_alone().unwrap_err().to_string();
    assert!(reason.starts_with("Wing has several names"), "{reason}");

    let loose = Loose::from_json_alone("{}")?;
    assert_eq!(
        loose.validate_alone().unwrap_err().path(),
        "/loose:Loose/size"
    );
    let reason = loose.to_json_alone().unwrap_err().to_string();
    assert!(reason.starts_with("Loose has no name"), "{reason}");
    Ok(())
}

#[test]
fn what_is_no_data_node_is_refused() {
    for refusal in [
        Lamp::default().validate_alone(),
        Lab::default().validate_alone(),
        Overheated::new(1).to_json_alone().map(drop),
    ] {
        assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Shape);
    }
}

#[test]
fn changes_apply_to_the_node_and_to_its_tree() -> Result<()> {
    let (rack, parent) = (acme::rack(), "/acme:rack".parse()?);
    let old = &rack.fan[1];
    let edited = Fan {
        mode: Some(Mode::Auto),
        alarms: Some("hot".parse()?),
        ..Fan::new(2)
    };
    for new in [edited, Fan::new(3)] {
        let changes = old.diff_alone(&new);
        let mut alone = old.clone();
        alone.apply_alone(&changes)?;
        assert_eq!(alone, new);

        let (changes, mut whole) = (changes.under(&parent), rack.clone());
        changes.apply(&mut whole)?;
        assert_eq!(whole.fan[..], [rack.fan[0].clone(), new]);
        let edit = ConfigEdit::from_changes(&rack, &changes)?.to_xml()?;
        assert!(!edit.contains("alarms"), "{edit}");
    }
    Ok(())
}

#[test]
fn a_move_keeps_its_neighbour_under_a_parent() -> Result<()> {
    let position = Position::After("/acme:fan[id='2']".parse()?);
    let changes = Changes::from([Change::move_to("/acme:fan[id='1']".parse()?, position)]);
    let mut rack = acme::rack();
    changes.under(&"/acme:rack".parse()?).apply(&mut rack)?;
    assert!(rack.fan.keys().eq([2, 1]));
    Ok(())
}

#[test]
fn changes_that_take_the_node_away_leave_it_as_it_was() -> Result<()> {
    let mut fan = acme::rack().fan[0].clone();
    for path in ["/acme:fan[id='1']", "/acme:fan[id='1']/id", "/"] {
        let changes = Changes::from([Change::remove(path.parse()?)]);
        assert!(fan.apply_alone(&changes).is_err(), "{path}");
        assert_eq!(fan, acme::rack().fan[0]);
    }
    Ok(())
}
