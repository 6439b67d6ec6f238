//! What holds for arbitrary data.

use std::cell::Cell;

use proptest::prelude::*;
use yang_runtime::{Document, Encoding, ReadOptions, WriteOptions};

use crate::arbitrary::datastore;
use crate::model::{Data, parsed_elements};
use crate::support::*;

#[test]
fn arbitrary_data_survives_every_pair_of_encodings() {
    for_all(100, datastore(), |model| {
        assert_survives(&read(model.json().to_string()).unwrap(), &encodings());
    });
}

#[test]
fn other_parsers_read_what_we_write_to_the_same_data() {
    for_all(200, (datastore(), 0..3_u8), |(model, indent)| {
        let mut cbor = Vec::new();
        ciborium::into_writer(&model.cbor(), &mut cbor).unwrap();
        for data in [read(model.json().to_string()).unwrap(), read(cbor).unwrap()] {
            let json = write(&data, &WriteOptions::json().indent(indent)).unwrap();
            assert_eq!(
                serde_json::from_slice::<serde_json::Value>(&json).unwrap(),
                model.json()
            );
            let cbor = data.to_cbor().unwrap();
            assert_eq!(
                ciborium::from_reader::<ciborium::Value, _>(&*cbor).unwrap(),
                model.cbor()
            );
            let xml = write(&data, &WriteOptions::xml().indent(indent)).unwrap();
            let xml = format!("<top>{}</top>", String::from_utf8(xml).unwrap());
            let parsed = roxmltree::Document::parse(&xml).unwrap();
            assert_eq!(parsed_elements(parsed.root_element()), model.elements(""));
        }
    });
}

/// Whether a lenient read takes `bytes` with warnings. Whatever it takes, it must write back.
fn is_tolerated(bytes: &[u8], encoding: Encoding, options: &WriteOptions) -> bool {
    let lenient = ReadOptions::lenient().encoding(encoding);
    let strict = Datastore::decode(bytes, &ReadOptions::strict().encoding(encoding));
    let shown = bytes.escape_ascii();
    let Ok(read) = Datastore::decode(bytes, &lenient) else {
        assert!(strict.is_err(), "{shown}");
        return false;
    };
    assert_eq!(strict.is_ok(), read.warnings.is_empty(), "{shown}");
    let written = write(&read.value, options).unwrap_or_else(|error| panic!("{error}: {shown}"));
    let again =
        Datastore::decode(&written, &lenient).unwrap_or_else(|error| panic!("{error}: {shown}"));
    assert_eq!(again.value, read.value, "{shown}");
    !read.warnings.is_empty()
}

#[test]
fn a_lenient_read_of_damaged_bytes_is_written_back_whole() {
    let tolerated = Cell::new(0);
    for (options, encoding) in encodings().iter().zip([
        Encoding::Xml,
        Encoding::Json,
        Encoding::Cbor,
        Encoding::Cbor,
    ]) {
        let original = write(&sample(), options).unwrap();
        for_all(1500, edits(), |edits| {
            tolerated.set(
                tolerated.get()
                    + u32::from(is_tolerated(&edited(&original, &edits), encoding, options)),
            );
        });
        assert!(tolerated.take() > 30, "the edits reach the lenient paths");
    }
}

/// Every value in `data`, with the name that it stands under.
fn parts(data: &Data, found: &mut Vec<(&'static str, Data)>) {
    match data {
        Data::Node(children) => children.iter().for_each(|child| {
            found.push(child.clone());
            parts(&child.1, found);
        }),
        Data::Items(items) => items.iter().for_each(|item| parts(item, found)),
        Data::Leaf(..) => {}
    }
}

/// Adds parts of the data where they do not belong, and a second time where they do.
fn scramble(
    data: &mut Data,
    spare: &[(&'static str, Data)],
    dice: &mut impl Iterator<Item = usize>,
) {
    let (roll, pick) = (dice.next().unwrap(), dice.next().unwrap());
    let (name, value) = spare[pick % spare.len()].clone();
    match (data, roll % 12) {
        (data @ Data::Leaf(..), 0) => *data = value,
        (Data::Leaf(..), _) => {}
        (Data::Items(items), roll) => {
            items
                .iter_mut()
                .for_each(|item| scramble(item, spare, dice));
            items.extend([value, items[0].clone()].into_iter().nth(roll));
        }
        (Data::Node(children), roll) => {
            children
                .iter_mut()
                .for_each(|child| scramble(&mut child.1, spare, dice));
            let (at, first) = (pick % (children.len() + 1), children.first().cloned());
            match (roll, first) {
                (0 | 1, _) => children.insert(at, (name, value)),
                (2, Some(first)) => children.insert(at, first),
                (3, Some(first)) => children.insert(at, (first.0, value)),
                (4, Some(_)) => drop(children.remove(0)),
                _ => {}
            }
        }
    }
}

fn as_xml(name: &str, data: &Data) -> String {
    let (module, local) = name.split_once(':').unwrap_or(("", name));
    let content = match data {
        Data::Items(items) => return items.iter().map(|item| as_xml(name, item)).collect(),
        Data::Node(children) => children
            .iter()
            .map(|(name, child)| as_xml(name, child))
            .collect(),
        Data::Leaf(.., text) => text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;"),
    };
    match module {
        _ if name.is_empty() => content,
        "" => format!("<{local}>{content}</{local}>"),
        _ => format!(
            "<{local} xmlns='urn:example:{module}' xmlns:lab='urn:example:lab'>{content}</{local}>"
        ),
    }
}

#[test]
fn a_lenient_read_of_misplaced_nodes_is_written_back_whole() {
    let tolerated = Cell::new(0);
    for_all(
        300,
        (datastore(), prop::collection::vec(0..10_000_usize, 61)),
        |(mut model, dice)| {
            let mut spare = vec![
                ("mains", Data::Node(Vec::new())),
                ("cells", Data::Items(Vec::new())),
            ];
            parts(&model, &mut spare);
            scramble(&mut model, &spare, &mut dice.into_iter().cycle());
            let mut cbor = Vec::new();
            ciborium::into_writer(&model.cbor(), &mut cbor).unwrap();
            for (bytes, encoding) in [
                (model.json_text().into(), Encoding::Json),
                (as_xml("", &model).into(), Encoding::Xml),
                (cbor, Encoding::Cbor),
            ] {
                tolerated.set(
                    tolerated.get()
                        + u32::from(is_tolerated(&bytes, encoding, &WriteOptions::new(encoding))),
                );
            }
        },
    );
    assert!(tolerated.get() > 300, "the changes reach the lenient paths");
}
