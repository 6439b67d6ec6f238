//! The model in 3GPP's style that the page of `moi` shows.

use yang_runtime::{Container, DocumentType, Extra, List, Module, Schema, Yang};

static RADIO: Module = Module::new("radio", "urn:radio");
static SCHEMA: Schema = Schema::new(&[&RADIO]).with_datastore(DocumentType::of::<Radio>());

#[derive(Clone, Yang)]
#[yang(datastore, schema = SCHEMA)]
pub struct Radio {
    #[yang(list = "Cell", module = RADIO)]
    pub cell: List<Cell>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = RADIO, keys = "id")]
pub struct Cell {
    #[yang(leaf = "id")]
    pub id: String,
    #[yang(container = "attributes")]
    pub attributes: Container<Attributes>,
    pub extra: Extra,
}

#[derive(Clone, Yang)]
#[yang(module = RADIO)]
pub struct Attributes {
    #[yang(leaf = "pci")]
    pub pci: Option<u16>,
    #[yang(leaf_list = "band", ordered_by_user)]
    pub band: Vec<u16>,
    pub extra: Extra,
}
