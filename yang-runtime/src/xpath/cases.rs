//! Which case of each choice the data has.

use smallvec::{SmallVec, smallvec};

use crate::model::schema::{Branch, Table};
use crate::model::tree::Node;

/// The index of the case that has data, for each choice of a layout.
pub(crate) type Chosen = SmallVec<[Option<usize>; 4]>;

/// A variant with nothing in it does not count, since it would not be written.
pub(crate) fn chosen_cases(table: &'static Table, node: Option<&dyn Node>) -> Chosen {
    let layout = table.layout();
    let mut chosen: Chosen = smallvec![None; layout.choices.len()];
    let Some(node) = node.filter(|_| !chosen.is_empty()) else {
        return chosen;
    };
    for member in &layout.members {
        let is_open = member
            .route
            .last()
            .is_some_and(|branch| chosen[branch.site].is_none());
        if is_open && member.content(node).is_some() {
            for branch in &member.route {
                chosen[branch.site] = Some(branch.case_index);
            }
        }
    }
    chosen
}

/// Whether each case on `route` has data, or is the default of a choice that has none.
pub(crate) fn is_in_effect(route: &[Branch], chosen: &Chosen) -> bool {
    route.iter().all(|branch| match chosen[branch.site] {
        Some(case) => case == branch.case_index,
        None => is_default_case(branch),
    })
}

pub(crate) fn is_default_case(branch: &Branch) -> bool {
    let default = branch.choice.rules.default.first();
    default.is_some_and(|name| name.rsplit(':').next() == Some(branch.case.name))
}
