//! The rules that only a whole tree can break, and the defaults that are in use in it.

mod defaults;
mod lists;
mod restrictions;
mod values;
mod walk;

pub(crate) use defaults::{holds_only_defaults, with_defaults};
pub(crate) use restrictions::{check_node, check_restrictions};
pub(crate) use walk::is_about_raw_node;
pub(crate) use walk::one_line;

use crate::model::schema::DocumentKind;
use crate::model::tree::Root;
use crate::xpath::{Data, Tree};
use crate::{Error, Result};
use walk::{Frame, Walk};

/// What a tree may hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    All,
    Configuration,
}

/// Checks `document`, whose rules may refer to the `stored` data.
pub(crate) fn validate(
    document: &dyn Root,
    extent: Extent,
    stored: Option<&dyn Root>,
) -> Result<()> {
    find_faults(document, extent, stored)
        .map_err(|error| error.in_set(document.root_table().schema))
}

fn find_faults(document: &dyn Root, extent: Extent, stored: Option<&dyn Root>) -> Result<()> {
    let mut faults = Vec::new();
    let (tree, body) = match Tree::around(document, stored) {
        Ok(placed) => placed,
        // The message's own faults can still be found.
        Err(misplaced) => {
            faults.push(misplaced);
            Tree::around(document, None)?
        }
    };
    let Data::Struct(table, node) = tree.item(body).data else {
        return Error::all(faults);
    };
    let is_message = table
        .def
        .placement
        .is_some_and(|placement| placement.kind != DocumentKind::Container);
    let frame = Frame::top(body, tree.item(body).state);
    let mut walk = Walk {
        tree,
        faults,
        refuses_state: extent == Extent::Configuration && !is_message,
    };
    if !(walk.refuses_state && frame.state) {
        walk.node(&frame, table, node);
    } else if node.is_some_and(crate::model::tree::has_content) {
        walk.report(&frame, walk::state_data());
    }
    Error::all(walk.faults)
}
