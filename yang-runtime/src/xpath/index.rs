//! Answers predicates like `[name = current()/../ref]` without a look at every candidate, which
//! makes leafrefs into a long list take linear time.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use smallvec::{SmallVec, smallvec};

use super::nodes::{Found, Ids, Nodes};
use super::term::Term;
use super::typed::identity_of;
use super::{Env, Focus, Object, Tree};
use crate::Result;

/// The most combinations of values that several many-valued keys may have.
const MAX_COMBINATIONS: usize = 256;

/// A bucket longer than this is lent, not copied.
const LONG: usize = 16;

type Hashes = SmallVec<[u64; 2]>;

/// Candidates by the hash of their keys. It only narrows: the predicates still decide.
#[derive(Default)]
pub(super) struct Index {
    /// The filters that it covers.
    lookups: Vec<Lookup>,
    hasher: RandomState,
    short: HashMap<u64, Ids>,
    long: HashMap<u64, Rc<Found>>,
    /// Identities go by their name alone, as a module can be spelt in several ways.
    has_identities: bool,
    uncertain: bool,
}

impl Index {
    /// Each way to follow one of `so_far` with one of `next`. `None` if there are too many.
    fn combine(&self, so_far: &Hashes, next: &Hashes) -> Option<Hashes> {
        if so_far.len().min(next.len()) > 1 && so_far.len() * next.len() > MAX_COMBINATIONS {
            return None;
        }
        let pairs = so_far
            .iter()
            .flat_map(|first| next.iter().map(move |second| (first, second)));
        Some(pairs.map(|pair| self.hasher.hash_one(pair)).collect())
    }
}

/// A filter that [`Term::as_lookup`] has accepted.
#[derive(Clone, Copy)]
struct Lookup {
    filter: usize,
    held_is_left: bool,
}

/// What each candidate has, and what is sought.
fn sides(filters: &[Term], lookup: Lookup) -> Option<(&Term, &Term)> {
    let Term::Operation(left, rest) = &filters[lookup.filter] else {
        return None;
    };
    let right = &rest.first()?.1;
    Some(if lookup.held_is_left {
        (left, right)
    } else {
        (right, left)
    })
}

impl Tree<'_> {
    /// The nodes of `found` that may pass `filters`, if an index can tell.
    pub(super) fn look_up(
        &mut self,
        env: &Env,
        found: &Found,
        filters: &[Term],
    ) -> Result<Option<Nodes>> {
        if found.index.get().is_none() {
            let (index, seen) = self.watched(|tree| tree.build_index(env, found, filters));
            let index = index?.filter(|_| !seen.met_hidden);
            found.index.get_or_init(|| {
                index.map(|index| Index {
                    uncertain: seen.uncertain,
                    ..index
                })
            });
        }
        let Some(Some(index)) = found.index.get() else {
            return Ok(None);
        };
        self.uncertain |= index.uncertain;
        let mut hashes: Hashes = smallvec![0];
        for (_, sought) in index
            .lookups
            .iter()
            .filter_map(|&lookup| sides(filters, lookup))
        {
            let mut next = Hashes::new();
            let mut add = |text: &str| {
                next.push(index.hasher.hash_one(text));
                if let Some((_, name)) = text.split_once(':').filter(|_| index.has_identities) {
                    next.push(index.hasher.hash_one(name));
                }
            };
            match self.object(env, Focus::on(env.current), sought)? {
                Object::Nodes(nodes) => {
                    for &id in nodes.iter() {
                        add(&self.string_value(env, id)?);
                    }
                }
                other => add(&self.text_from(env, other)?),
            }
            let Some(combined) = index.combine(&hashes, &next) else {
                return Ok(None);
            };
            hashes = combined;
        }
        let mut buckets: SmallVec<[Nodes; 2]> = (hashes.iter())
            .filter_map(|hash| match index.short.get(hash) {
                Some(ids) => Some(Nodes::Own(ids.clone())),
                None => index.long.get(hash).cloned().map(Nodes::Shared),
            })
            .collect();
        if buckets.len() == 1 {
            return Ok(buckets.pop());
        }
        let mut ids = Ids::new();
        for bucket in buckets {
            self.spend(bucket.len())?;
            ids.extend_from_slice(&bucket);
            self.bound(&mut ids);
        }
        Ok(Some(Nodes::Own(self.in_document_order(ids))))
    }

    fn build_index(&mut self, env: &Env, found: &Found, filters: &[Term]) -> Result<Option<Index>> {
        let mut index = Index::default();
        for (at, filter) in filters.iter().enumerate() {
            if let (Some((held, _)), Term::Operation(left, _)) = (filter.as_lookup(), filter) {
                index.lookups.push(Lookup {
                    filter: at,
                    held_is_left: std::ptr::eq(held, &**left),
                });
            }
        }
        if index.lookups.is_empty() {
            return Ok(None);
        }
        index.short.reserve(found.ids.len());
        for &candidate in &found.ids {
            let mut hashes: Hashes = smallvec![0];
            for (held, _) in index
                .lookups
                .iter()
                .filter_map(|&lookup| sides(filters, lookup))
            {
                let mut next = Hashes::new();
                match self.object(env, Focus::on(candidate), held)? {
                    Object::Nodes(nodes) => {
                        for &id in nodes.iter() {
                            let identity = self.scalar(id).and_then(identity_of);
                            index.has_identities |= identity.is_some();
                            next.push(match identity {
                                Some((_, name)) => index.hasher.hash_one(name),
                                None => index.hasher.hash_one(&*self.string_value(env, id)?),
                            });
                        }
                    }
                    other => next.push(index.hasher.hash_one(&*self.text_from(env, other)?)),
                }
                let Some(combined) = index.combine(&hashes, &next) else {
                    return Ok(None);
                };
                hashes = combined;
            }
            for hash in hashes {
                let bucket = index.short.entry(hash).or_default();
                if bucket.last() != Some(&candidate) {
                    bucket.push(candidate);
                }
            }
        }
        let long = index.short.extract_if(|_, ids| ids.len() > LONG);
        index.long = long
            .map(|(hash, ids)| {
                (
                    hash,
                    Rc::new(Found {
                        ids,
                        ..Found::default()
                    }),
                )
            })
            .collect();
        Ok(Some(index))
    }
}
