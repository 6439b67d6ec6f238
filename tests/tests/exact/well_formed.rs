//! Our readers and others agree on what is well-formed.

use std::cell::Cell;

use yang_runtime::{AnyData, Document};

use crate::support::*;

/// `theirs` gives its verdict, or none where it is known to differ from the standard.
fn assert_agreement(original: &[u8], ours: fn(&[u8]) -> bool, theirs: fn(&[u8]) -> Option<bool>) {
    let verdicts = [Cell::new(0), Cell::new(0)];
    for_all(10_000, edits(), |edits| {
        let bytes = edited(original, &edits);
        if let Some(verdict) = theirs(&bytes) {
            assert_eq!(ours(&bytes), verdict, "{}", bytes.escape_ascii());
            verdicts[usize::from(verdict)].update(|count| count + 1);
        }
    });
    assert!(
        verdicts.iter().all(|count| count.get() > 300),
        "{verdicts:?}"
    );
}

#[test]
fn json_agrees_with_serde_json() {
    assert_agreement(
        r#" {"a":[0,-1.5e+3,2E1,true,false,null,{},[[]]],"\u00e9\n":"é\ud83d\ude00\\\/", "b" : { "c":"" } }"#.as_bytes(),
        |bytes| AnyData::from_json(bytes).is_ok(),
        |bytes| match serde_json::from_slice::<serde_json::Value>(bytes) {
            Err(error) if error.to_string().contains("number out of range") => None,
            outcome => Some(outcome.is_ok()),
        },
    );
}

#[test]
fn xml_agrees_with_roxmltree() {
    fn wrapped(bytes: &[u8]) -> Vec<u8> {
        [b"<top>", bytes, b"</top>"].concat()
    }
    assert_agreement(
        r#"<p:a xmlns:p="urn:p" xmlns='urn:d' b="&lt;1" p:b='"'><!-- c --><é>x &amp; &#x41;&#66; ] ></é><![CDATA[<&]]><?pi d?><e/></p:a >"#.as_bytes(),
        |bytes| AnyData::from_xml(wrapped(bytes)).is_ok(),
        |bytes| {
            let text = String::from_utf8(wrapped(bytes));
// It takes anything after the target of a processing instruction, even without a space.
let has_other_instruction = |text: &String| text.matches("<?").count() > text.matches("<?pi ").count();
// It also takes a name that starts with a colon, and `xmlns` behind any prefix.
let has_odd_name = |text: &String| [" :", "\t:", "\n:", "\r:", "<:", "</:", ":xmlns"].iter().any(|odd| text.contains(odd));
if text.as_ref().is_ok_and(|input| has_other_instruction(input) || has_odd_name(input)) { return None; }
            // And it lets a prefix stand for no namespace, which Namespaces in XML 1.0 does not.
let has_uris = |node: roxmltree::Node| node.namespaces().all(|namespace| namespace.name().is_none() || !namespace.uri().is_empty());
Some(text.is_ok_and(|text| roxmltree::Document::parse(&text).is_ok_and(|tree| tree.descendants().all(has_uris))))
        },
    );
}

#[test]
fn cbor_agrees_with_ciborium() {
    let indefinite = hex("9f bf 6161 7f 6162 ff ff 5f 4100 ff f9 3c00 c1 00");
    assert_agreement(
        &[
            indefinite,
            values(r#""d2":"1.5","text":"é","flag":[null],"flags":"low far""#)
                .unwrap()
                .to_cbor()
                .unwrap(),
            hex("ff"),
        ]
        .concat(),
        |bytes| AnyData::from_cbor(bytes).is_ok(),
        |mut bytes| match ciborium::from_reader::<ciborium::Value, _>(&mut bytes) {
            // It has no value for unassigned simple values, nor for the largest bignums.
            Err(ciborium::de::Error::Semantic(..)) => None,
            outcome => Some(outcome.is_ok() && bytes.is_empty()),
        },
    );
}
