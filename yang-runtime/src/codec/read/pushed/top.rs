//! Reads the name around a document that is one node.

use serde::de::{self, EnumAccess, MapAccess, SeqAccess};

use super::nodes::{Inside, Key, Others};
use super::receiver::{Receive, Receiver, Simple, pulled};
use super::transcript::Transcript;
use super::{Rest, Stream};
use crate::Result;
use crate::codec::read::annotations::NO_LABELS;
use crate::codec::read::{At, Goal};
use crate::model::schema::{Level, Lone};
use crate::model::tree::Root;

/// The one node of a document, under its name.
pub(super) struct Top<'p, 'j> {
    pub(super) stream: &'p Stream<'j>,
    pub(super) root: &'p mut dyn Root,
    pub(super) lone: (&'static Level, &'static Lone),
    pub(super) at: &'p At<'j>,
}

impl Top<'_, '_> {
    fn pull<E>(
        self,
        write: impl FnOnce(&mut Transcript) -> Result<(), E>,
    ) -> Result<Result<()>, E> {
        self.stream
            .pull_value(write, Goal::Document(self.root), self.at)
    }
}

impl<'de> Receiver<'de> for Top<'_, '_> {
    type Output = Result<()>;

    pulled!(array: SeqAccess, tagged: EnumAccess);

    fn simple<E: de::Error>(self, value: Simple<'_>) -> Result<Result<()>, E> {
        self.pull(|transcript| transcript.simple(value))
    }

    fn map<A: MapAccess<'de>>(self, mut members: A) -> Result<Result<()>, A::Error> {
        let Self {
            stream,
            root,
            lone: (level, lone),
            at,
        } = self;
        let table = root.root_table();
        let Some(node) = root.root_body_mut() else {
            unreachable!("a document that is one node has it");
        };
        let mut inside = stream.below(at, &level.labels, 0);
        inside.enter_body(table, node, lone, at);
        let (mut top, mut body) = (
            Inside::new(stream, node, lone.layout, &level.labels, at),
            None,
        );
        while let Some(has_label) = members.next_key_seed(Receive(Key(&mut top)))? {
            // Only the first key can be the node's.
            top.labels = &NO_LABELS;
            if !has_label {
                top.other_value(&mut members)?;
                continue;
            }
            let mut content =
                Inside::new(stream, top.node, lone.layout, &lone.layout.labels, &inside);
            members.next_value_seed(Receive(&mut content))?;
            body = Some(
                content
                    .outcome()
                    .map_err(|error| error.under(&level.labels.list[0].step())),
            );
        }
        let others = top.others.take();
        drop(top);
        let goal = match (body, &others) {
            (Some(Ok(())), Some(_)) => Goal::Rest(Rest::BesideBody(root)),
            (Some(outcome), _) => return Ok(outcome),
            (None, _) => Goal::Document(root),
        };
        Ok(others
            .unwrap_or_else(|| Others::new(stream))
            .pull(stream, goal, at))
    }
}
