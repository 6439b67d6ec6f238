//! A subtree as a struct of another set of types.

use crate::codec::children_of;
use crate::codec::read::{Goal, Job};
use crate::{Decoded, Error, NodeKind, NodeValue, ReadOptions, Result, Struct};

impl NodeValue {
    /// The container, list entry or datastore as a `T`, which may be generated from the same modules
    /// as this value's loaded schema, or be of another generated set. The other way needs no
    /// conversion: [`Document::set_at`](crate::Document::set_at) takes [`NodeValue::node`] of any set.
    ///
    /// A lenient read keeps the nodes that `T` does not have in its `extra`.
    ///
    /// ```
    /// use acme::Fan;
    /// use yang_runtime::{Document, ReadOptions};
    ///
    /// let value = acme::rack().get_at(&"/acme:rack/fan=2".parse()?)?.unwrap();
    /// let fan: Fan = value.decode(&ReadOptions::strict())?.value;
    /// assert_eq!(fan.duty, Some(60));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If this is something else, or does not fit `T`. The error's path starts below this node.
    pub fn decode<T: Struct>(&self, options: &ReadOptions) -> Result<Decoded<T>> {
        let node = self
            .as_struct()
            .ok_or_else(|| self.is_not(NodeKind::Container))?;
        let scope = options.further.scope(self.schema)?;
        let mut value = T::blank();
        let goal = Goal::Node(&mut value, &T::describe().layout().labels);
        let read = Job {
            options,
            scope: &scope,
            partial: false,
        }
        .read_raw(&children_of(node, &scope)?, goal);
        Ok(Decoded::new(value, read.map_err(Error::without_position)?))
    }
}
