//! What the warnings of a typed message mean.

use std::borrow::Cow;

use yang_runtime::{Warning, WarningKind};

use super::typing::Typed;
use super::verdict::Verdict;
use crate::log::one_line;

/// Whether the deviation has one meaning, so that all was typed in spite of it.
pub fn is_understood(warning: &Warning) -> bool {
    use WarningKind::*;
    matches!(
        warning.kind(),
        WrongPrefix
            | WrongValueKind
            | PaddedValue
            | WrongShape
            | Renamed
            | ChoiceAsNode
            | NonStandardHeader
            | WrongPathSyntax
            | NotData
            | HostBits
            | WrongSpelling
            | NullValue
    )
}

/// The path without the keys of its lists.
pub fn schema_path(path: &str) -> Cow<'_, str> {
    if !path.contains('[') {
        return path.into();
    }
    let (mut bare, mut rest) = (String::with_capacity(path.len()), path);
    while let Some((before, predicate)) = rest.split_once('[') {
        bare += before;
        let after_value = match predicate
            .find(['\'', '"', ']'])
            .map(|index| predicate.split_at(index))
        {
            Some((_, quoted)) if !quoted.starts_with(']') => {
                let (quote, value) = quoted.split_at(1);
                value.split_once(quote).unwrap_or_default().1
            }
            _ => predicate,
        };
        rest = after_value.split_once(']').unwrap_or_default().1;
    }
    (bare + rest).into()
}

fn last_step(warning: &Warning) -> &str {
    let path = warning.path();
    &path[memchr::memrchr(b'/', path.as_bytes()).unwrap_or(0)..]
}

fn verdict_of(warning: &Warning, typed: &Typed) -> Verdict {
    let is_of_unknown_module = || {
        let path = schema_path(warning.path());
        let Some((parent, node)) = path.rsplit_once('/') else {
            return false;
        };
        let is_top = parent.is_empty() || parent.ends_with("/datastore-contents");
        let module = node.split_once(':').map(|(module, _)| module);
        // A module that is only imported has no data, and a name without one is from XML.
        match module {
            Some(module) => !typed.fit.has_module(module, is_top),
            None => path.contains('{') || is_top,
        }
    };
    match warning.kind() {
        _ if is_understood(warning) => Verdict::Tolerated,
        WarningKind::UnknownIdentity | WarningKind::UnknownAnnotation => Verdict::UnknownModules,
        WarningKind::UnknownNode if is_of_unknown_module() => Verdict::UnknownModules,
        _ => Verdict::Invalid,
    }
}

/// The verdict, and the gravest warnings in words. One that repeats in a list stands once.
pub fn judge(typed: &Typed, most: usize) -> (Verdict, Vec<String>) {
    let mut chosen: Vec<(Verdict, &Warning, Cow<'_, str>)> = Vec::new();
    for warning in &typed.warnings {
        // Each entry of a list tends to have the same fault, which its path's end and reason show.
        let is_repeat = |(_, other, _): &(_, &Warning, _)| {
            other.reason() == warning.reason() && last_step(other) == last_step(warning)
        };
        if chosen.iter().any(is_repeat) {
            continue;
        }
        let verdict = verdict_of(warning, typed);
        let place = chosen.partition_point(|(other, ..)| *other >= verdict);
        if place == most {
            continue;
        }
        let path = schema_path(warning.path());
        let is_same = |(_, other, other_path): &(_, &Warning, Cow<'_, str>)| {
            other.kind() == warning.kind()
                && *other_path == path
                && (!path.is_empty() || *other == warning)
        };
        if !chosen.iter().any(is_same) {
            chosen.insert(place, (verdict, warning, path));
            chosen.truncate(most);
        }
    }
    let untyped = typed.untyped.iter().take(most);
    let untyped = untyped.map(|what| (Verdict::UnknownModules, format!("an edit has {what}")));
    let chosen = chosen.into_iter().map(|(verdict, warning, _)| {
        let separator = if warning.path().is_empty() { "" } else { ": " };
        (
            verdict,
            [warning.path(), separator, warning.reason()].concat(),
        )
    });
    let mut all = Vec::from_iter(chosen.chain(untyped));
    all.sort_by_key(|&(verdict, _)| std::cmp::Reverse(verdict));
    let verdict = all.first().map_or(Verdict::Valid, |&(verdict, _)| verdict);
    (
        verdict,
        all.iter()
            .take(most)
            .map(|(_, text)| one_line(text))
            .collect(),
    )
}
