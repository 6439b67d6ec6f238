//! Asks a device which modules it has, in each of the ways that devices tell.

use serde_json::Value;
use yang_models::netconf::ClientError;
use yang_models::netconf::operations::Get;
use yang_runtime::{AnyData, Document, Filter, WriteOptions};
use yang_schema::{Diagnostic, listed_files};

use super::Session;

const LIBRARY: &str = "urn:ietf:params:xml:ns:yang:ietf-yang-library";
const MONITORING: &str = "urn:ietf:params:xml:ns:yang:ietf-netconf-monitoring";

/// What a device has.
#[derive(Default)]
pub struct Lists {
    /// The list that says most, for `--library`. `None` if the device has no list at all.
    pub library: Option<String>,
    /// The name and version of each module and submodule in any list.
    pub files: Vec<(String, Option<String>)>,
    pub warnings: Vec<Diagnostic>,
}

pub fn ask(session: &mut Session) -> Result<Lists, ClientError> {
    let mut lists = Lists::default();
    // Devices have these without saying so in their hello, and answer with nothing or an error if not.
    for top in ["yang-library", "modules-state"] {
        if lists.library.is_none()
            && let Some(data) = get(session, &format!("<{top} xmlns=\"{LIBRARY}\"/>"))?
        {
            lists.add(as_xml(&data)?);
        }
    }
    let has_library = lists.library.is_some();
    let mut hello = Vec::new();
    session
        .hello()
        .encode(&mut hello, &WriteOptions::xml().indent(2).lossy())?;
    lists.add(String::from_utf8_lossy(&hello).into_owned());
    if !has_library
        && let Some(data) = get(
            session,
            &format!("<netconf-state xmlns=\"{MONITORING}\"><schemas/></netconf-state>"),
        )?
    {
        let schemas = yang_schemas(&data.to_json_value_lossy()?);
        if lists.library.is_none() && !schemas.is_empty() {
            lists.library = Some(as_modules_state(&schemas));
        }
        lists.files.extend(schemas);
    }
    Ok(lists)
}

impl Lists {
    fn add(&mut self, list: String) {
        let Ok((mut files, mut warnings)) = listed_files(&list) else {
            return;
        };
        if !files.is_empty() {
            self.library.get_or_insert(list);
        }
        self.files.append(&mut files);
        self.warnings.append(&mut warnings);
    }
}

/// The data that a subtree filter selects, unless the device refuses it.
fn get(session: &mut Session, filter: &str) -> Result<Option<AnyData>, ClientError> {
    let filter = Filter::subtree(AnyData::from_xml(filter)?)?;
    match session.call(Get::default().with_filter(&filter)) {
        Err(ClientError::Refused(_)) => Ok(None),
        outcome => Ok(outcome?.and_then(|output| output.data)),
    }
}

fn as_xml(data: &AnyData) -> Result<String, ClientError> {
    let mut xml = Vec::new();
    data.encode(&mut xml, &WriteOptions::xml().indent(2).lossy())?;
    Ok(String::from_utf8_lossy(&xml).into_owned())
}

/// The entries of RFC 6022's list of schemas that are in YANG, wherever in `value` they are.
fn yang_schemas(value: &Value) -> Vec<(String, Option<String>)> {
    let text = |name| {
        value.get(name).map(|leaf: &Value| {
            leaf.as_str()
                .map_or_else(|| leaf.to_string(), |text| text.trim().into())
        })
    };
    match (value, text("identifier")) {
        (_, Some(name))
            if text("format")
                .is_none_or(|format| format.rsplit([':', '}']).next() == Some("yang")) =>
        {
            let version = text("version")
                .filter(|version| version.starts_with(char::is_alphanumeric) && version != "null");
            vec![(name, version)]
        }
        (Value::Array(items), _) => items.iter().flat_map(yang_schemas).collect(),
        (Value::Object(members), None) => members.values().flat_map(yang_schemas).collect(),
        _ => Vec::new(),
    }
}

/// That list in the form of RFC 7895. It has no features or deviations.
fn as_modules_state(schemas: &[(String, Option<String>)]) -> String {
    let wanted = schemas
        .iter()
        .filter_map(|(name, version)| super::Wanted::new(name, version.as_deref()));
    let entries = wanted.map(|module| {
        let (name, revision) = (module.name(), module.revision().unwrap_or_default());
        format!("  <module><name>{name}</name><revision>{revision}</revision></module>\n")
    });
    format!(
        "<modules-state xmlns=\"{LIBRARY}\">\n{}</modules-state>",
        String::from_iter(entries)
    )
}
