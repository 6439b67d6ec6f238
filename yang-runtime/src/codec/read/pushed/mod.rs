//! Reads from a serde format, which pushes its values where the other sources are pulled.
//!
//! Containers, lists and valid values go straight into the tree, by the reader's own rules. A
//! format cannot go back, so what needs that is written down as JSON or CBOR and pulled from there:
//! anydata, annotations, a value that was refused, and all of a lenient read or of a message whose
//! type depends on its content.
//!
//! A fault of the data is a value here, and only the format's own errors end its calls. So an entry
//! can still give the keys that come after its fault.

mod members;
mod nodes;
mod receiver;
mod top;
mod transcript;

use serde::de::{DeserializeSeed, Deserializer};

use super::node::{Site, Unusual};
use super::seen::Seen;
use super::{At, Goal, Job, Reader};
use crate::codec::Source;
use crate::codec::cbor::CborSource;
use crate::codec::json::JsonSource;
use crate::codec::text::utf8;
use crate::model::schema::Labels;
use crate::model::tree::{Node, Root};
use crate::model::warning::without_positions;
use crate::{Result, Warning};
use nodes::Inside;
use receiver::Receive;
use top::Top;
use transcript::Transcript;

/// One read from serde.
struct Stream<'j> {
    job: Job<'j>,
    /// The format is human-readable, so it has RFC 7951's values. Any other has RFC 9254's.
    is_json: bool,
}

impl<'j> Job<'j> {
    /// Reads one value from `format`. The outer error is the format's own.
    pub(crate) fn read_pushed<'de, D: Deserializer<'de>>(
        self,
        format: D,
        mut goal: Goal<'_>,
    ) -> Result<Result<Vec<Warning>>, D::Error> {
        let stream = &Stream {
            job: self,
            is_json: format.is_human_readable(),
        };
        let mut at = At::top(self.scope);
        let format = match stream.plan(&mut goal, &mut at) {
            Err(error) => return Ok(Err(error)),
            Ok(Plan::Inside(mut inside)) => {
                Receive(&mut inside).deserialize(format)?;
                return Ok(without_warnings(inside.outcome()));
            }
            Ok(Plan::Top(top)) => return Receive(top).deserialize(format).map(without_warnings),
            Ok(Plan::Whole) => format,
        };
        let mut transcript = stream.transcript();
        Receive(&mut transcript).deserialize(format)?;
        Ok(without_positions(stream.pull(&transcript, goal, &at)))
    }
}

/// The result of a strict read.
fn without_warnings(outcome: Result<()>) -> Result<Vec<Warning>> {
    without_positions(outcome.map(|()| Vec::new()))
}

/// How the outermost value is read.
enum Plan<'p, 'j> {
    Inside(Inside<'p, 'j>),
    Top(Top<'p, 'j>),
    /// It is written down first.
    Whole,
}

impl<'j> Stream<'j> {
    fn plan<'p>(&'p self, goal: &'p mut Goal<'_>, at: &'p mut At<'j>) -> Result<Plan<'p, 'j>> {
        let (node, labels) = match goal {
            _ if self.job.options.lenient => return Ok(Plan::Whole),
            Goal::Node(node, labels) => (&mut **node, *labels),
            Goal::Document(root) if root.frame().is_none() => {
                let table = root.find_schema(&self.job.scope.schemas)?;
                let Some(datastore) = table.datastore() else {
                    return Ok(match table.lone() {
                        Some(lone) => Plan::Top(Top {
                            stream: self,
                            root: &mut **root,
                            lone,
                            at,
                        }),
                        None => Plan::Whole,
                    });
                };
                let Some(node) = root.root_body_mut() else {
                    return Ok(Plan::Whole);
                };
                at.in_config = true;
                (node, &datastore.layout().labels)
            }
            _ => return Ok(Plan::Whole),
        };
        let layout = node.table().layout();
        Ok(Plan::Inside(Inside::new(self, node, layout, labels, at)))
    }

    /// A reader without input, for its rules.
    fn reader(&self) -> Reader<'j, JsonSource<'static>> {
        self.job.reader(JsonSource::new(""))
    }

    #[inline]
    fn transcript(&self) -> Transcript {
        Transcript::new(self.is_json, self.job.options)
    }

    /// Has `write` write one value down, and reads it from there.
    fn pull_value<E>(
        &self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
        goal: Goal<'_>,
        at: &At<'j>,
    ) -> Result<Result<()>, E> {
        let mut transcript = self.transcript();
        write(&mut transcript)?;
        Ok(self.pull(&transcript, goal, at).map(drop))
    }

    #[inline]
    fn below(&self, at: &At<'j>, labels: &'static Labels, index: usize) -> At<'j> {
        match self.is_json {
            true => Reader::<JsonSource<'_>>::below(at, labels, index, 0),
            false => Reader::<CborSource<'_>>::below(at, labels, index, 0),
        }
    }

    #[inline]
    fn below_member(&self, site: &Site<'_, 'j>) -> At<'j> {
        At {
            in_config: site.is_config(),
            ..self.below(site.parent, site.labels, site.index)
        }
    }

    /// Reads what was written down.
    fn pull(&self, transcript: &Transcript, goal: Goal<'_>, at: &At<'j>) -> Result<Vec<Warning>> {
        let job = self.job;
        match self.is_json {
            true => job.run(JsonSource::new(utf8(transcript.bytes())?), goal, *at),
            false => job.run(
                CborSource::new(transcript.bytes()).with_annotations(true),
                goal,
                *at,
            ),
        }
    }
}

/// The part of a read that is left when the rest was pushed.
pub(crate) enum Rest<'r> {
    /// The value of the member at this index, or for a list further entries.
    Child(&'r mut dyn Node, &'static Labels, usize),
    /// The children of a node but those that were seen.
    Children(&'r mut dyn Node, &'static Labels, Seen),
    /// What stands beside the one node of a document.
    BesideBody(&'r mut dyn Root),
}

impl<'a, 'j, S: Source<'a>> Reader<'j, S> {
    #[cold]
    pub(super) fn rest(&mut self, rest: Rest<'_>, at: &At<'j>) -> Result<()> {
        match rest {
            Rest::Child(node, labels, index) => {
                let site = Site {
                    member: &node.table().layout().members[index],
                    labels,
                    index,
                    sid: 0,
                    parent: at,
                };
                self.child(node, &site, &mut Seen::default())
            }
            Rest::Children(node, labels, seen) => {
                let earlier = Some(Unusual::new(false, seen));
                self.node_of(node.table().layout(), node, labels, at, earlier)
            }
            Rest::BesideBody(root) => {
                let top = root.root_table().top();
                let open = self.source.open_node(&top.labels)?;
                self.rest_of_level(root, top, (open, None, true), &mut Default::default(), at)
            }
        }
    }
}
