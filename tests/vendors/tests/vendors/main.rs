//! Faulty modules and devices' lists, through generated types and through a loaded schema.

#[cfg(test_data)]
mod cases;
mod damage;
mod readings;

use yang_runtime::{Document, ReadOptions};

/// The document as JSON, if it reads and passes `validate`. It must survive XML too.
fn accepted<D: Document>(
    text: &str,
    options: &ReadOptions,
    validate: fn(&D) -> yang_runtime::Result<()>,
) -> Result<serde_json::Value, String> {
    let read = |text: &str| D::decode(text.as_bytes(), options).map(|decoded| decoded.value);
    let document = read(text).map_err(|error| error.to_string())?;
    validate(&document).map_err(|error| error.to_string())?;
    let json = document.to_json().unwrap();
    let xml = document.to_xml().unwrap();
    if !xml.is_empty() {
        assert_eq!(read(&xml).unwrap().to_json().unwrap(), json, "{xml}");
    }
    Ok(serde_json::from_str(&json).unwrap())
}
