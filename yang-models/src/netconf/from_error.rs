//! Turns an error of the runtime into an `<rpc-error>`.

use yang_runtime::{Error, ErrorKind, Path, XPath};

use super::error::{ErrorTag, ErrorType, PathSchema, RpcError};

/// Converts the first fault. [`Reply::faults`](super::Reply::faults) takes all.
impl From<&Error> for RpcError {
    fn from(error: &Error) -> Self {
        let error = error.faults().next().unwrap_or(error);
        let tag = error
            .error_tag()
            .parse()
            .unwrap_or(ErrorTag::OperationFailed);
        let (parent, last) = split_path(error.path());
        let attribute = last.strip_prefix('@');
        // A path shows the namespace of a name only if no schema has it.
        let namespace = last
            .strip_prefix('{')
            .and_then(|rest| rest.rsplit_once('}'));
        let tag = match (tag, attribute) {
            (ErrorTag::UnknownElement, _) if namespace.is_some() => ErrorTag::UnknownNamespace,
            (ErrorTag::InvalidValue, Some(_)) => ErrorTag::BadAttribute,
            _ => tag,
        };
        let is_unknown = error.kind() == ErrorKind::UnknownNode || attribute.is_some();
        let path = if is_unknown { parent } else { error.path() };
        let (text, schema) = (error.to_string(), PathSchema(error.schema()));
        let whole = |leaf: &Path| {
            let written = schema.instance_identifier(leaf.clone());
            written.filter(|path| path.steps().len() == leaf.steps().len())
        };
        let mut converted = Self {
            error_app_tag: error.error_app_tag().map(String::from),
            error_path: as_xpath(path, schema),
            error_message: Some(printable(error.error_message().unwrap_or(&text))),
            schema,
            language: error.error_message().is_none().then(|| "en".into()),
            ..Self::new(tag)
        };
        if tag == ErrorTag::InvalidValue && is_filter_of_request(parent, last) {
            let identity = "ietf-subscribed-notifications:filter-unsupported";
            converted.error_app_tag = Some(identity.into());
        }
        let info = &mut converted.error_info;
        info.non_unique = error.non_unique().iter().filter_map(whole).collect();
        info.missing_choice = error.missing_choice().map(String::from);
        let element = |step| Some(printable(local_name(step))).filter(|name| !name.is_empty());
        match tag {
            ErrorTag::MissingElement | ErrorTag::BadElement | ErrorTag::UnknownElement => {
                info.bad_element = element(last);
            }
            ErrorTag::UnknownNamespace => {
                info.bad_element = element(last);
                info.bad_namespace = namespace.map(|(namespace, _)| printable(namespace));
            }
            ErrorTag::MissingAttribute if attribute.is_none() => {
                (converted.error_type, converted.error_path) = (ErrorType::Rpc, None);
                info.bad_attribute = Some("message-id".into());
                info.bad_element = element(last);
            }
            ErrorTag::UnknownAttribute | ErrorTag::BadAttribute | ErrorTag::MissingAttribute
                if attribute.is_some() =>
            {
                info.bad_attribute = attribute.and_then(element);
                info.bad_element = element(split_path(parent).1);
            }
            ErrorTag::UnknownAttribute => {
                // Where the path does not name it, the reason does, in quotes.
                info.bad_attribute = error.reason().split('"').nth(1).and_then(element);
                info.bad_element = element(last);
            }
            ErrorTag::OperationNotSupported => converted.error_type = ErrorType::Protocol,
            _ => {}
        }
        converted
    }
}

impl From<Error> for RpcError {
    fn from(error: Error) -> Self {
        Self::from(&error)
    }
}

/// Whether a step is the filter in a request for a subscription (RFC 8639 section 2.4.6).
fn is_filter_of_request(parent: &str, step: &str) -> bool {
    let operation = parent.trim_end_matches("/input").rsplit_once('/');
    let operation =
        operation.and_then(|(_, last)| last.strip_prefix("ietf-subscribed-notifications:"));
    matches!(
        operation,
        Some("establish-subscription" | "modify-subscription")
    ) && local_name(step).ends_with("-filter")
}

/// A path without its last step, and that step.
pub(super) fn split_path(path: &str) -> (&str, &str) {
    let (mut closer, mut last) = (None, None);
    for (at, character) in path.char_indices() {
        match (closer, character) {
            (Some(wanted), _) if wanted == character => closer = None,
            (None, '\'' | '"') => closer = Some(character),
            (None, '{') => closer = Some('}'),
            (None, '/') => last = Some(at),
            _ => {}
        }
    }
    last.map_or(("", path), |at| (&path[..at], &path[at + 1..]))
}

/// The name in `module:name[key='value']` or `{namespace}name`.
fn local_name(step: &str) -> &str {
    let step = match step.strip_prefix('{') {
        Some(rest) => rest.rsplit_once('}').map_or(rest, |(_, name)| name),
        None => step,
    };
    let name = step.split('[').next().unwrap_or(step);
    name.rsplit(':').next().unwrap_or(name)
}

/// As much of a fault's path as is a path: a sender's names in it can be any text.
fn as_xpath(mut path: &str, schema: PathSchema) -> Option<XPath> {
    while !path.is_empty() {
        // As XPath, `list=key` of a resource identifier would be a comparison.
        let named = path
            .parse()
            .ok()
            .and_then(|path| schema.with_named_keys(path));
        if let Some(xpath) = named.and_then(|path| path.to_string().parse().ok()) {
            return Some(xpath);
        }
        path = split_path(path).0;
    }
    None
}

/// A sender's text without the characters that no encoding can carry.
pub(super) fn printable(text: &str) -> String {
    let is_illegal = |character: char| {
        let is_control = character < ' ' && !matches!(character, '\t' | '\n' | '\r');
        is_control
            || matches!(character, '\u{fdd0}'..='\u{fdef}')
            || u32::from(character) & 0xfffe == 0xfffe
    };
    text.replace(is_illegal, "\u{fffd}")
}
