//! 3GPP's notifyMOIChanges (TS 28.532) with YANG paths and values.
//!
//! A producer gets the items of a [`NotifyMoiChanges`] from [`changes`]. A consumer passes them to
//! [`apply`], or looks at each with [`MoiChange::decode`]. Both work on the types of any model.
//!
//! A managed object instance (MOI) is a list entry with an `id` and a container `attributes`. An
//! attribute is a child of that container, and a field is any node inside an attribute.

mod address;
mod apply;
mod case;
mod decode;
mod gaps;
mod json;
mod notification;
mod produce;

pub use apply::apply;
pub use case::Case;
pub use decode::TypedChange;
pub use gaps::GapCheck;
pub use notification::{
    CONTENT_TYPE, CorrelatedNotification, Insert, MoiChange, NotifyMoiChanges, Op, SourceIndicator,
};
pub use produce::changes;
