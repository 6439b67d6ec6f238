//! Compares paths in which a key that is left out stands for every entry.

use yang_runtime::{PathStep, Selector};

/// The name of a list's only key, where a path did not give it.
const UNNAMED: &str = "";

/// How many of the instances of a node a selector takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    Some,
    All,
}

/// Whether `selector` takes `node`, or an ancestor of it.
pub(super) fn fit(selector: &[PathStep], node: &[PathStep]) -> Fit {
    match selector.len() > node.len() {
        true => Fit::None,
        false => fit_so_far(selector, node),
    }
}

/// The same for the steps that both have.
pub(super) fn fit_so_far(selector: &[PathStep], node: &[PathStep]) -> Fit {
    let each = selector
        .iter()
        .zip(node)
        .map(|(own, step)| fit_step(own, step));
    each.min().unwrap_or(Fit::All)
}

fn fit_step(own: &PathStep, node: &PathStep) -> Fit {
    // XML may give only a namespace, and JSON only a module.
    let agree = |a: Option<&str>, b: Option<&str>| a.is_none() || b.is_none() || a == b;
    if own.name() != node.name()
        || !agree(own.module(), node.module())
        || !agree(own.namespace(), node.namespace())
    {
        return Fit::None;
    }
    let of_key =
        |(name, value)| match keys(node).find(|(given, _)| *given == name || *given == UNNAMED) {
            Some((_, given)) if given == value => Fit::All,
            Some(_) => Fit::None,
            None => Fit::Some,
        };
    keys(own).map(of_key).min().unwrap_or(Fit::All)
}

/// The name and value of each key. The value of a leaf-list entry is named `.`.
pub(super) fn keys(step: &PathStep) -> impl Iterator<Item = (&str, &str)> {
    let (named, other) = match step.selector() {
        Selector::Keys(keys) => (&keys[..], None),
        Selector::Value(value) => (&[][..], Some((".", value))),
        Selector::Values(values) if values.len() == 1 => (&[][..], Some((UNNAMED, &values[0]))),
        _ => (&[][..], None),
    };
    let all = named
        .iter()
        .map(|(name, value)| (&**name, value))
        .chain(other);
    all.map(|(name, value)| (name, value.as_str()))
}
