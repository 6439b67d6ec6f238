//! A resolved schema as lines of text, without documentation and source positions.

use std::mem::take;

use yang_codegen::internal::schema::{NodeId, Schema};

use super::statements::on_one_line;

/// One line for each module, node, type, typedef and identity.
///
/// The lines are the items' `Debug` output, so a field is compared unless it is blanked here.
/// They hold ids, which agree between two schemas only if everything is defined in the same order.
pub fn dump(mut schema: Schema) -> Vec<String> {
    blank_documentation(&mut schema);
    for when in schema
        .nodes
        .iter_mut()
        .flat_map(|node| node.when.iter_mut())
    {
        when.xpath.text = on_one_line(&when.xpath.text).into();
    }
    let mut lines = Vec::new();
    for (index, node) in schema.nodes.iter().enumerate() {
        lines.push(format!("{} {node:?}", schema.path(NodeId::new(index))));
    }
    schema.nodes.clear();
    lines.extend(debug_lines(take(&mut schema.modules)));
    lines.extend(debug_lines(take(&mut schema.typedefs)));
    lines.extend(debug_lines(take(&mut schema.types)));
    lines.extend(debug_lines(take(&mut schema.identities)));
    lines.push(format!("{schema:?}"));
    lines.iter().map(|line| without_spans(line)).collect()
}

fn debug_lines(items: Vec<impl std::fmt::Debug>) -> impl Iterator<Item = String> {
    items.into_iter().map(|item| format!("{item:?}"))
}

fn blank_documentation(schema: &mut Schema) {
    for module in &mut schema.modules {
        module.description = None;
        for feature in &mut module.features {
            feature.description = None;
        }
        for annotation in &mut module.annotations {
            annotation.description = None;
        }
    }
    for node in &mut schema.nodes {
        node.description = None;
        if let Some(text) = &mut node.presence {
            *text = "".into();
        }
    }
    for ty in &mut schema.types {
        for item in ty.enums.iter_mut().flatten() {
            item.description = None;
        }
        for bit in ty.bits.iter_mut().flatten() {
            bit.description = None;
        }
    }
    for typedef in &mut schema.typedefs {
        typedef.description = None;
    }
    for identity in &mut schema.identities {
        identity.description = None;
    }
}

fn without_spans(line: &str) -> String {
    let mut pieces = line.split("Span { file: ");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once('}').expect("a span is closed").1);
    std::iter::once(first).chain(rest).collect()
}
