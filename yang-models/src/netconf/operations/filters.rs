//! `<filter>`, whose attributes say what kind it is (RFC 6241 sections 6 and 8.9).

use yang_runtime::{Annotation, AnyData, Error, ErrorKind, Extra, Filter, Result};

use crate::netconf::modules::NETCONF;

const FILTER: &str = "filter";

/// Gives the content of the element, and puts its attributes into the operation's `extra`.
pub(super) fn write_filter(filter: &Filter, extra: &mut Extra) -> Option<AnyData> {
    extra.retain_annotations(|attribute| {
        !is_named(attribute, "type") && !is_named(attribute, "select")
    });
    let kind = match filter.as_xpath() {
        Some(xpath) => {
            extra.annotate_member(FILTER, Annotation::unqualified("select", xpath.clone()));
            "xpath"
        }
        None => "subtree",
    };
    extra.annotate_member(FILTER, Annotation::unqualified("type", kind.to_owned()));
    Some(filter.as_subtree().cloned().unwrap_or_default())
}

/// The filter of the operation at `path`, from the element's content and the operation's `extra`.
pub(super) fn read_filter(
    path: &str,
    content: Option<&AnyData>,
    extra: &Extra,
) -> Result<Option<Filter>> {
    let attribute = |name| {
        extra
            .annotations_of(FILTER)
            .iter()
            .find(|attribute| is_named(attribute, name))
    };
    let read = |content: &AnyData| {
        let kind = attribute("type")
            .map(Annotation::value::<String>)
            .transpose()?;
        match (kind.as_deref(), attribute("select")) {
            (None | Some("subtree"), _) => Filter::subtree(content.clone()),
            (Some("xpath"), Some(select)) => {
                (select.value().map(Filter::xpath)).map_err(|error| error.under("/@select"))
            }
            (Some("xpath"), None) => {
                let error = Error::new(
                    ErrorKind::Missing,
                    "an XPath filter needs the attribute select",
                );
                Err(error.with_tag("missing-attribute").under("/@select"))
            }
            (Some(other), _) => {
                let reason = format!("{other:.100?} is neither subtree nor xpath");
                Err(Error::new(ErrorKind::InvalidValue, reason).under("/@type"))
            }
        }
    };
    let filter = content.map(read).transpose();
    filter.map_err(|error| error.under("/filter").under(path))
}

/// The examples of RFC 5277 put the attributes in NETCONF's namespace, and so do some clients.
fn is_named(attribute: &Annotation, name: &str) -> bool {
    let own = attribute.name();
    own.name() == name
        && own
            .namespace()
            .is_none_or(|namespace| namespace == NETCONF.namespace())
}
