//! Finds where the nodes at some data paths stand in the input, without a schema.

use std::borrow::Cow;
use std::net::IpAddr;

use foldhash::HashMap;

use super::Reader;
use crate::codec::{Extent, Key, Source, Token};
use crate::model::schema::Labels;
use crate::model::value::trim_space;
use crate::{Name, Path, PathStep, Result, Selector};

/// How many levels of a protocol's wrapping may stand around the first step of a path.
const WRAPPING: usize = 4;

/// The paths that are sought, as a tree of their steps.
pub(crate) struct Places {
    /// The first is the top of the document.
    nodes: Vec<Place>,
    /// Names and values match as people write them too, not only in their canonical form.
    is_loose: bool,
}

#[derive(Default)]
struct Place {
    parent: usize,
    offset: Option<usize>,
    children: Vec<Child>,
}

/// The places that one name leads to.
#[derive(Default)]
struct Child {
    module: Option<String>,
    name: String,
    whole: Option<usize>,
    /// The names of the keys, or `.` for a leaf-list.
    keys: Vec<String>,
    by_values: HashMap<Vec<String>, usize>,
    by_position: HashMap<u64, usize>,
}

impl Places {
    pub(crate) fn new(is_loose: bool) -> Self {
        let nodes = vec![Place::default()];
        Self { nodes, is_loose }
    }

    /// Adds a path, and gives the number to ask for it by.
    pub(crate) fn seek(&mut self, path: &Path) -> usize {
        path.steps()
            .iter()
            .fold(0, |parent, step| self.step(parent, step))
    }

    /// The offset of the node, if it was found.
    pub(crate) fn exact(&self, place: usize) -> Option<usize> {
        self.nodes[place].offset
    }

    /// The offset of the node, or else of its nearest ancestor that was found.
    pub(crate) fn nearest(&self, place: usize) -> Option<usize> {
        let up = |&place: &usize| Some(self.nodes[place].parent).filter(|_| place != 0);
        std::iter::successors(Some(place), up).find_map(|place| self.exact(place))
    }

    fn step(&mut self, parent: usize, step: &PathStep) -> usize {
        let values = step
            .selector()
            .values()
            .map(|value| self.comparable(value.as_str()));
        let (values, new) = (Vec::from_iter(values), self.nodes.len());
        let children = &mut self.nodes[parent].children;
        let is_it =
            |child: &Child| (child.module.as_deref(), &*child.name) == (step.module(), step.name());
        let position = children.iter().position(is_it).unwrap_or_else(|| {
            children.push(Child {
                module: step.module().map(String::from),
                name: step.name().into(),
                ..Child::default()
            });
            children.len() - 1
        });
        let child = &mut children[position];
        let place = *match step.selector() {
            Selector::Keys(keys) => {
                child.keys = keys.iter().map(|(name, _)| name.clone()).collect();
                child.by_values.entry(values).or_insert(new)
            }
            Selector::Value(_) => {
                child.keys = vec![".".into()];
                child.by_values.entry(values).or_insert(new)
            }
            Selector::Position(position) => child.by_position.entry(*position).or_insert(new),
            _ => child.whole.get_or_insert(new),
        };
        if place == new {
            self.nodes.push(Place {
                parent,
                ..Place::default()
            });
        }
        place
    }

    fn child_named(&self, parent: usize, name: &Name) -> Option<usize> {
        let children = &self.nodes[parent].children;
        let is_own =
            |child: &Child| child.name == name.name() && child.module.as_deref() == name.module();
        let is_alike = |child: &Child| self.is_loose && child.name == name.name();
        (children.iter().position(is_own)).or_else(|| children.iter().position(is_alike))
    }

    /// A form of a value that, in a loose search, its other spellings have too.
    fn comparable(&self, text: &str) -> String {
        if !self.is_loose {
            return text.into();
        }
        let text = trim_space(text);
        let (address, length) = text.split_once('/').unwrap_or((text, ""));
        match (
            address.parse::<IpAddr>(),
            text.parse::<f64>(),
            text.split_once(':'),
        ) {
            (Ok(address), ..) => format!("{address}/{length}"),
            (_, Ok(number), _) => number.to_string(),
            (.., Some((_, identity))) if !identity.contains(':') => identity.to_lowercase(),
            _ => text.to_lowercase(),
        }
    }
}

/// The node whose children are read.
#[derive(Clone, Copy)]
struct Parent<'p> {
    name: &'p Name,
    sid: u64,
    depth: usize,
}

impl<'a, S: Source<'a>> Reader<'_, S> {
    #[inline(never)]
    pub(super) fn places(&mut self, places: &mut Places) -> Result<()> {
        let (name, sid, depth) = (&Name::default(), 0, 0);
        self.places_in(places, 0, Parent { name, sid, depth })
    }

    /// Moves to the next child, and gives its name and SID.
    fn next_name(&mut self, open: &mut S::Open, parent: Parent<'_>) -> Result<Option<(Name, u64)>> {
        let key = self.source.next_key(open, &Labels::default())?;
        let sid = match &key {
            Key::End => return Ok(None),
            Key::Sid(sid) => *sid,
            Key::Delta(delta) => u64::try_from(delta + i128::from(parent.sid)).unwrap_or(0),
            _ => 0,
        };
        Ok(Some((self.name_for(key, sid, parent.name), sid)))
    }

    fn places_in(&mut self, places: &mut Places, place: usize, parent: Parent<'_>) -> Result<()> {
        let mut counts = vec![0; places.nodes[place].children.len()];
        let mut open = self.source.open_node(&Labels::default())?;
        while let Some((name, sid)) = self.next_name(&mut open, parent)? {
            let (name, depth) = (&name, parent.depth + 1);
            let own = Parent { name, sid, depth };
            let Some(index) = places.child_named(place, name) else {
                let tops = &places.nodes[0].children;
                let is_sought = |top: &Child| top.module.as_deref() == name.module();
                let may_wrap = place == 0 && depth <= WRAPPING && !tops.iter().any(is_sought);
                self.enter_or_pass(places, may_wrap.then_some(0), own)?;
                continue;
            };
            let child = &places.nodes[place].children[index];
            let (whole, has_entries) = (
                child.whole,
                child.by_values.len() + child.by_position.len() > 0,
            );
            self.note(places, whole);
            let items = if has_entries {
                self.source.open_items()?
            } else {
                None
            };
            let Some(mut items) = items else {
                self.enter_or_pass(places, whole, own)?;
                continue;
            };
            while self.source.next_item(&mut items)? {
                counts[index] += 1;
                let child = &places.nodes[place].children[index];
                let by_keys = || {
                    child
                        .by_values
                        .get(&self.key_values(places, &child.keys, own)?)
                };
                let entry = child
                    .by_position
                    .get(&counts[index])
                    .or_else(by_keys)
                    .copied();
                self.note(places, entry);
                self.enter_or_pass(places, entry, own)?;
            }
        }
        Ok(())
    }

    fn note(&self, places: &mut Places, place: Option<usize>) {
        if let Some(place) = place {
            let offset = self.source.offset_of(self.source.mark());
            places.nodes[place].offset.get_or_insert(offset);
        }
    }

    /// Seeks what is below `place` in the value, if that has children, and moves past it.
    fn enter_or_pass(
        &mut self,
        places: &mut Places,
        place: Option<usize>,
        own: Parent<'_>,
    ) -> Result<()> {
        let (mark, depth_left) = (
            self.source.mark(),
            self.options.max_depth.saturating_sub(own.depth),
        );
        let place =
            place.filter(|&place| depth_left > 0 && !places.nodes[place].children.is_empty());
        match place.map(|place| self.places_in(places, place, own)) {
            Some(Err(error)) if !error.is_fatal() => self.source.rewind(mark),
            Some(outcome) => return outcome,
            None => {}
        }
        self.source.capture(Extent::Content, depth_left).map(drop)
    }

    /// Looks ahead at the values of these `keys` in the entry.
    fn key_values(
        &mut self,
        places: &Places,
        keys: &[String],
        entry: Parent<'_>,
    ) -> Option<Vec<String>> {
        let (mark, mut values) = (self.source.mark(), vec![None; keys.len()]);
        let mut read = || {
            if keys == ["."] {
                values[0] =
                    text_of(&self.source.token().ok()?).map(|text| places.comparable(&text));
                return Some(());
            }
            let mut open = self.source.open_node(&Labels::default()).ok()?;
            while values.contains(&None) {
                let (name, _) = self.next_name(&mut open, entry).ok()??;
                match keys.iter().position(|key| key == name.name()) {
                    Some(at) => {
                        values[at] = Some(places.comparable(&text_of(&self.source.token().ok()?)?))
                    }
                    None => drop(
                        self.source
                            .capture(Extent::Content, self.options.max_depth)
                            .ok()?,
                    ),
                }
            }
            Some(())
        };
        read();
        self.source.rewind(mark);
        values.into_iter().collect()
    }
}

fn text_of<'t>(token: &'t Token<'_>) -> Option<Cow<'t, str>> {
    Some(match token {
        Token::JsonNumber(digits) => (*digits).into(),
        Token::CborInteger(number) => number.to_string().into(),
        Token::Bool(flag) => flag.to_string().into(),
        Token::Empty => "".into(),
        Token::CborTag(_, inner) => return text_of(inner),
        _ => token.text()?.into(),
    })
}
