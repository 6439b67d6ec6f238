//! Messages that a release wrote, and the values that they stand for.
//!
//! Add to this file; do not edit what is there, and never write a stored file again. A release
//! that writes something in a new way stores its own output in a folder with its version.

mod netconf;
mod push;
mod quarry;
mod serde_formats;

use std::fmt::Debug;
use std::path::Path;

use serde_json::json;
use yang_models::ietf_yang_instance_data::InstanceDataSet;
use yang_models::ietf_yang_patch::YangPatch;
use yang_models::ietf_yang_push::PushUpdate;
use yang_models::moi::{MoiChange, NotifyMoiChanges, Op};
use yang_models::netconf::{ErrorTag, Reply, Request, RpcError};
use yang_models::push::Patch;
use yang_models::{Header, Message, MessageOf, Notification, Style, restconf};
use yang_runtime::{
    Annotation, AnyData, Binary, Change, Changes, DateAndTime, Decimal64, Document, NodeValue,
    Position, ReadOptions, Result,
};

use crate::model::vault::room::r#box::{Lid, Opened, check, lid};
use crate::model::vault::{self, Grade, LocksBit, Metal, Mixed, MixedBitsBit, Office, room};
use crate::model::{self, Datastore, SCHEMA};

const ALL: &[&str] = &["xml", "json", "cbor", "sid.cbor"];

fn bytes(file: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/compatibility/stored");
    std::fs::read(folder.join(file)).expect(file)
}

/// Checks that the file of each form reads as `expected`, and gives what was read.
fn stored<T: Document + Debug>(name: &str, forms: &[&str], expected: &T) -> Vec<T> {
    let options = ReadOptions::strict().schema(&SCHEMA);
    let read = |form: &&str| {
        let file = format!("{name}.{form}");
        let read = T::decode(&bytes(&file), &options).expect(&file).value;
        assert_eq!(&read, expected, "{file}");
        read
    };
    forms.iter().map(read).collect()
}

fn time() -> DateAndTime {
    DateAndTime::from_unix_nanos(1_767_323_045_500_000_000).unwrap()
}

fn office(staff: u16) -> Office {
    Office {
        staff: Some(staff),
        ..Default::default()
    }
}

fn every_type() -> Result<vault::Values> {
    Ok(vault::Values {
        i8: Some(i8::MIN),
        i16: Some(i16::MIN),
        i32: Some(i32::MIN),
        i64: Some(i64::MIN),
        u8: Some(u8::MAX),
        u16: Some(u16::MAX),
        u32: Some(u32::MAX),
        u64: Some(u64::MAX),
        price: Some(Decimal64::from_units(-1250)),
        text: Some(" <\"Zürich\" & 🔒>\t\r\n]]> ".into()),
        open: Some(false),
        sealed: true,
        bytes: Some(Binary(vec![0, 1, 254, 255])),
        full: Some(100.try_into()?),
        code: Some("B12".parse()?),
        word: Some("word".parse()?),
        grade: Some(Grade::Poor),
        passed: Some(vault::Passed::Good),
        locks: Some(LocksBit::Key | LocksBit::Clock),
        metal: Some(Metal::VaultAnnexTin),
        both: Some(vault::MetalAndPrecious::Gold),
        place: Some(vault::RoomIdentity::Cellar),
        path: Some("/vault:room/box[code='A1']/weight".parse()?),
        r#box: Some("A1".parse()?),
        query: Some("/vault:room/vault-annex:vent[speed > 1]".parse()?),
        time: Some("2026-01-02T04:04:05.50+01:00".parse()?),
        address: Some(std::net::IpAddr::from([0x2001, 0xdb8, 0, 0, 0, 0, 0, 1]).into()),
        network: Some("192.0.2.0/24".parse()?),
        mac: Some("00:00:5e:00:53:af".parse()?),
        mixed: vec![
            Mixed::Int8(-5),
            Mixed::Uint64(1 << 40),
            Mixed::Decimal64(Decimal64::from_units(15)),
            Mixed::Boolean(true),
            Mixed::Empty,
            Mixed::Enumeration(vault::MixedEnumeration::None),
            Mixed::Bits(MixedBitsBit::Left | MixedBitsBit::Right),
            Mixed::Identityref(Metal::Gold),
            Mixed::InstanceIdentifier("/vault:room/floor".parse()?),
            Mixed::Code("Z9".parse()?),
            Mixed::String("abcd".into()),
            Mixed::String2("longer text".into()),
        ],
        extra: Default::default(),
    })
}

fn every_node() -> Result<vault::Room> {
    let hinge = lid::Hinge {
        side: Some(lid::hinge::hinge::Side::Left),
        ..Default::default()
    };
    let welded = lid::Welded {
        seams: Some(4),
        gas: Some(lid::welded::Gas::Argon(9)),
        ..Default::default()
    };
    let lids = [
        ("A1", Lid::Loose),
        ("A2", Lid::Hinge(hinge)),
        ("A3", Lid::Welded(welded)),
        ("A4", Lid::Glued(true)),
    ];
    let line = room::Log {
        line: Some("again".into()),
        ..Default::default()
    };
    let mut room = vault::Room {
        floor: Some((-2).try_into()?),
        guards: vec!["ann".into(), "bo".into()],
        alarm: Some(room::Alarm::default()),
        slot: [
            room::Slot::new("b".into(), 2),
            room::Slot::new("a".into(), 1),
        ]
        .into(),
        log: vec![line.clone(), line],
        papers: Some(AnyData::new(office(3))),
        markup: Some(AnyData::new(office(4))),
        vault_annex_floor: Some("stone".into()),
        ..Default::default()
    };
    for (code, lid) in lids {
        room.r#box.insert(room::Box {
            weight: Some(10),
            lid: Some(lid),
            ..room::Box::new(code.parse()?)
        });
    }
    room.size.width = Some(6);
    room.vent.speed = Some(2);
    Ok(room)
}

#[test]
fn data_of_every_type_and_node() -> Result<()> {
    let expected = Datastore {
        values: every_type()?.into(),
        room: every_node()?.into(),
        mode: Some(vault::Mode::Night),
        ..Default::default()
    };
    for data in stored("0.1.0/data", ALL, &expected) {
        // `==` takes any spelling of an instant, and parsing alone gave these their expected value.
        let (values, text) = (&data.values, |it: &dyn ToString| it.to_string());
        assert_eq!(values.time, Some(time()));
        assert_eq!(
            text(values.time.as_ref().unwrap()),
            "2026-01-02T04:04:05.50+01:00"
        );
        assert_eq!(
            text(values.path.as_ref().unwrap()),
            "/vault:room/box[code='A1']/weight"
        );
        assert_eq!(text(values.network.as_ref().unwrap()), "192.0.2.0/24");
        assert_eq!(text(values.mac.as_ref().unwrap()), "00:00:5e:00:53:af");
        assert_eq!(
            data.room.papers.as_ref().unwrap().decode::<Office>()?.staff,
            Some(3)
        );
    }
    Ok(())
}

#[test]
fn annotations() -> Result<()> {
    let note = |text: &str| Annotation::new(&vault::MODULE, "note", text.to_owned());
    let level = Annotation::new(&vault::MODULE, "level", vault::LevelAnnotation::High);
    let mut room = vault::Room {
        floor: Some(0.try_into()?),
        guards: vec!["ann".into(), "bo".into()],
        ..Default::default()
    };
    room.extra.annotate(level);
    room.extra.annotate_member("floor", note("wet"));
    room.extra.annotate_at("guards", 1, note("new"));
    for room in stored("0.1.0/annotations", &["xml", "json"], &room) {
        assert_eq!(
            room.extra.annotations_at("guards", 1)[0].value::<String>()?,
            "new"
        );
    }
    Ok(())
}

#[test]
fn an_update_in_each_header() -> Result<()> {
    let update = PushUpdate {
        id: Some(7),
        datastore_contents: Some(AnyData::new(office(3))),
        ..Default::default()
    };
    let headers = [
        ("0.1.0/envelope", Style::Envelope, ALL),
        ("0.1.0/contents-envelope", Style::ContentsEnvelope, ALL),
        ("0.1.0/netconf", Style::Netconf, &["xml"]),
        ("0.1.0/restconf", Style::Restconf, &["json"]),
    ];
    for (name, style, forms) in headers {
        let mut header = Header::new(style, time());
        if style.is_envelope() {
            header = header
                .with_hostname("pe1.example.net")
                .with_sequence_number(u32::MAX);
        }
        for message in stored(name, forms, &Message::new(header, update.clone())) {
            assert_eq!(message.header.style, style, "{name}");
            let Notification::PushUpdate(update) = message.notification else {
                panic!("{name} is an update");
            };
            assert_eq!(
                update.datastore_contents.unwrap().decode::<Office>()?,
                office(3)
            );
        }
    }
    Ok(())
}

#[test]
fn notifications_of_a_module_with_a_header_and_without() -> Result<()> {
    type Own = MessageOf<model::Notification>;
    let opened = Opened {
        by: Some("ann".into()),
        ..Opened::new("A1".parse()?)
    };
    stored(
        "0.1.0/nested",
        ALL,
        &Own::new(Header::new(Style::Envelope, time()), opened),
    );

    let breach = model::Notification::from(vault::Breach {
        metal: Some(Metal::Gold),
        ..vault::Breach::new(2)
    });
    stored("0.1.0/bare", ALL, &breach);
    for form in ALL {
        let message = Own::decode(
            &bytes(&format!("0.1.0/bare.{form}")),
            &ReadOptions::lenient(),
        )?
        .value;
        assert_eq!(
            (message.header.style, &message.notification),
            (Style::Bare, &breach)
        );
    }
    Ok(())
}

#[test]
fn operations_and_errors() -> Result<()> {
    let action = model::Rpc::from(check::Input::new("A1".parse()?, true));
    stored("0.1.0/action", ALL, &action);
    let request = Request::new("9", action);
    stored("0.1.0/rpc", &["xml"], &request);
    stored(
        "0.1.0/rpc-reply",
        &["xml"],
        &Reply::new(vault::lock::Output::new(4)).answering(&request),
    );

    let mut error = RpcError::new(ErrorTag::BadElement)
        .with_app_tag("too-deep")
        .with_path("/vault:room/floor".parse()?)
        .with_message("no such floor");
    error.error_info.bad_element = Some("floor".into());
    stored(
        "0.1.0/rpc-error",
        &["xml"],
        &<Reply>::error(error.clone()).answering(&request),
    );
    for errors in stored(
        "0.1.0/errors",
        &["xml", "json"],
        &restconf::Errors::from(error.clone()),
    ) {
        assert_eq!(errors.to_rpc_errors()?, [error.clone()]);
    }
    Ok(())
}

#[test]
fn a_yang_patch_with_each_operation() -> Result<()> {
    let path = |below: &str| {
        format!("/vault:room/{below}")
            .parse::<yang_runtime::Path>()?
            .bind(&SCHEMA)
    };
    let slot = room::Slot::new("c/d".into(), 3);
    let size = room::Size {
        width: Some(7),
        ..Default::default()
    };
    let changes = [
        Change::create(
            path("box=B1")?,
            NodeValue::node(room::Box::new("B1".parse()?)),
        ),
        Change::delete(path("box=A2")?),
        Change::insert(
            path("slot=c%2Fd,3")?,
            NodeValue::node(slot),
            Position::After(path("slot=b,2")?),
        ),
        Change::merge(path("size")?, NodeValue::node(size)),
        Change::move_to(path("slot=a,1")?, Position::First),
        Change::replace(path("box=A1/weight")?, NodeValue::leaf(11_u32)),
        Change::remove(path("guards=bo")?),
    ];
    let named = changes
        .into_iter()
        .zip('a'..)
        .map(|(it, id)| it.with_id(id));
    let changes: Changes = named.collect();
    for patch in stored(
        "0.1.0/patch",
        ALL,
        &YangPatch::from_changes::<Datastore>("p1", &changes)?,
    ) {
        assert_eq!(patch.patch_id, "p1");
        assert_eq!(
            patch.to_changes::<Datastore>(&ReadOptions::strict())?.value,
            changes
        );
    }
    Ok(())
}

#[test]
fn an_instance_data_file() -> Result<()> {
    let expected = InstanceDataSet::with_content("staffing", office(3))?;
    for set in stored("0.1.0/instance-data", &["xml", "json", "cbor"], &expected) {
        assert_eq!(set.name.as_deref(), Some("staffing"));
        assert_eq!(
            set.content::<Office>(&ReadOptions::strict())?.value,
            office(3)
        );
    }
    Ok(())
}

#[test]
fn a_notify_moi_changes() -> Result<()> {
    let change = |id, op, path: &str, value| {
        let mut change = MoiChange::new(id, op, path);
        change.value = value;
        change
    };
    let changes = vec![
        change(
            2,
            Op::Add,
            "/vault:room/box=B1",
            Some(json!({"code": "B1", "weight": 5})),
        ),
        change(3, Op::Replace, "/vault:room/size/width", Some(json!(7))),
        change(4, Op::Remove, "/vault:room/box=A2", None),
    ];
    let expected = NotifyMoiChanges::new("du1.example.net", 1, time(), "Site=hill", changes);
    let read = NotifyMoiChanges::from_json(bytes("0.1.0/moi-changes.json"))?;
    assert_eq!(read, expected);

    let mut data = Datastore {
        room: every_node()?.into(),
        ..Default::default()
    };
    yang_models::moi::apply(&mut data, &read.moi_changes, &ReadOptions::strict())?;
    let weight = |code| data.room.r#box.get(code).and_then(|it| it.weight);
    assert_eq!(
        (weight("B1"), weight("A2"), data.room.size.width),
        (Some(5), None, Some(7))
    );
    Ok(())
}
