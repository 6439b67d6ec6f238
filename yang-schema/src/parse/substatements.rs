//! Which statement may stand in which, and how often: the tables of RFC 7950 section 7.

use super::Keyword::{self, *};
use super::Statement;
use crate::reading::Reading;

/// Whether `child` may stand in `parent` in YANG 1.1.
pub fn is_allowed(parent: &Statement, child: Keyword) -> bool {
    let documents = matches!(child, Description | Reference);
    let describes = documents || child == Status;
    let conditional = describes || matches!(child, IfFeature | When);
    let body = child.defines_data() || matches!(child, Typedef | Grouping);
    let operation = matches!(child, Action | Notification);
    let bounds = matches!(child, MinElements | MaxElements);
    let explains = documents || matches!(child, ErrorMessage | ErrorAppTag);
    let data = conditional || matches!(child, Config | Must);
    match parent.keyword {
        Module => matches!(child, Namespace | Prefix) || is_in_any_module(child),
        Submodule => child == BelongsTo || is_in_any_module(child),
        BelongsTo => child == Prefix,
        Import => documents || matches!(child, Prefix | RevisionDate),
        Include => documents || child == RevisionDate,
        Revision | When => documents,
        Extension => describes || child == Argument,
        Argument => child == YinElement,
        Feature => describes || child == IfFeature,
        Identity => describes || matches!(child, IfFeature | Base),
        Typedef => describes || matches!(child, Type | Units | Default),
        Type => {
            matches!(child, Base | Bit | Enum | FractionDigits | Length | Path)
                || matches!(child, Pattern | Range | RequireInstance | Type)
        }
        Range | Length | Must => explains,
        Pattern => explains || child == Modifier,
        Enum => describes || matches!(child, IfFeature | Value),
        Bit => describes || matches!(child, IfFeature | Position),
        Container => data || body || operation || child == Presence,
        List => data || body || operation || bounds || matches!(child, Key | Unique | OrderedBy),
        Leaf => data || matches!(child, Type | Units | Default | Mandatory),
        LeafList => data || bounds || matches!(child, Type | Units | Default | OrderedBy),
        Anydata | Anyxml => data || child == Mandatory,
        Choice => {
            conditional
                || matches!(child, Case | Config | Default | Mandatory)
                || (child.defines_data() && child != Uses)
        }
        Case => conditional || child.defines_data(),
        Grouping => describes || body || operation,
        Uses => conditional || matches!(child, Refine | Augment),
        Refine => {
            documents
                || bounds
                || matches!(
                    child,
                    IfFeature | Must | Presence | Default | Config | Mandatory
                )
        }
        Augment => conditional || child.defines_data() || operation || child == Case,
        Rpc | Action => {
            describes || matches!(child, IfFeature | Typedef | Grouping | Input | Output)
        }
        Input | Output => body || child == Must,
        Notification => describes || body || matches!(child, IfFeature | Must),
        Deviation => documents || child == Deviate,
        Deviate => {
            let single = bounds || matches!(child, Units | Default | Config | Mandatory);
            match parent.arg() {
                "not-supported" => false,
                "add" => single || matches!(child, Must | Unique),
                "delete" => matches!(child, Units | Default | Must | Unique),
                _ => single || child == Type,
            }
        }
        Structure => describes || body || child == Must,
        AugmentStructure => describes || child.defines_data() || child == Case,
        YangData => child.defines_data(),
        Annotation => describes || matches!(child, IfFeature | Type | Units),
        _ => false,
    }
}

/// What lenient modules make of a `child` that may not stand in `parent`.
pub fn misplaced(parent: &Statement, child: &Statement) -> Option<Reading> {
    let deviate = (parent.keyword == Deviate).then(|| parent.arg());
    Some(match (deviate, parent.keyword, child.keyword) {
        (Some("not-supported"), ..) => Reading::Ignored,
        (Some("replace"), _, Must | Unique) | (Some("add"), _, Type) => Reading::Replaces,
        (Some("delete"), _, Config | Mandatory | MinElements | MaxElements)
        | (Some(_), _, Presence | OrderedBy)
        | (_, Refine, Type | Units)
        | (_, Choice, Uses)
        | (_, Augment | Case | Choice, Typedef | Grouping) => Reading::AsWritten,
        // These have no bearing on which data is valid.
        (.., Description | Reference | Contact | Organization | Status | Units | OrderedBy)
        | (.., ErrorMessage | ErrorAppTag)
        | (_, Rpc | Action | Input | Output | Notification, Config) => Reading::Ignored,
        _ => match (child.keyword, child.arg()) {
            (Mandatory, "false") | (MinElements, "0") | (MaxElements, "unbounded") => {
                Reading::Ignored
            }
            _ => return None,
        },
    })
}

fn is_in_any_module(child: Keyword) -> bool {
    child.defines_data()
        || matches!(child, YangVersion | Import | Include | Revision)
        || matches!(child, Organization | Contact | Description | Reference)
        || matches!(child, Extension | Feature | Identity | Typedef | Grouping)
        || matches!(child, Augment | Rpc | Notification | Deviation)
        || matches!(child, Structure | AugmentStructure | YangData | Annotation)
}

/// Whether YANG 1.0 lacks what [`is_allowed`] allows (RFC 7950 1.1).
pub fn needs_yang_1_1(parent: Keyword, child: Keyword) -> bool {
    match child {
        Action | Anydata | Modifier => true,
        Notification => !matches!(parent, Module | Submodule),
        Description | Reference => matches!(parent, Import | Include),
        IfFeature => matches!(parent, Identity | Enum | Bit | Refine),
        Must => matches!(parent, Input | Output | Notification),
        Default => parent == LeafList,
        Choice => parent == Choice,
        _ => false,
    }
}

/// Whether `child` may stand in `parent` more than once.
pub fn may_repeat(parent: Keyword, child: Keyword, yang_1_1: bool) -> bool {
    match child {
        Base => yang_1_1,
        Default => yang_1_1 && matches!(parent, LeafList | Refine | Deviate),
        Type => parent == Type,
        Import | Include | Revision | Extension | Feature | Identity | Typedef | Grouping => true,
        Augment | Rpc | Action | Notification | Deviation | Deviate | Case | Refine => true,
        IfFeature | Must | Unique | Enum | Bit | Pattern => true,
        Structure | AugmentStructure | YangData | Annotation => true,
        _ => child.defines_data(),
    }
}

/// The substatements that `parent` cannot do without.
pub fn required(parent: Keyword) -> &'static [Keyword] {
    match parent {
        Module => &[Namespace, Prefix],
        Submodule => &[BelongsTo],
        Import | BelongsTo => &[Prefix],
        Typedef | Leaf | LeafList | Annotation => &[Type],
        Deviation => &[Deviate],
        _ => &[],
    }
}

/// The part of a module that a top-level statement is in. The parts come in this order.
pub fn section(keyword: Keyword) -> Option<u8> {
    match keyword {
        Prefixed | Structure | AugmentStructure | YangData | Annotation | Unknown => None,
        YangVersion | Namespace | Prefix | BelongsTo => Some(0),
        Import | Include => Some(1),
        Organization | Contact | Description | Reference => Some(2),
        Revision => Some(3),
        _ => Some(4),
    }
}
