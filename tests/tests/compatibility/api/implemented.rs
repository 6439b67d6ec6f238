//! The traits that users implement, defaults and auto traits that are easily lost, and the derive's
//! attributes `clone`, `units` and `mount_point`.
//!
//! Add to this file; do not edit what is there.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::{SystemTime, UNIX_EPOCH};

use yang_models::push::Publisher;
use yang_models::push::publisher::{EventLog, EventRecord, Rights};
use yang_models::push::receiver::Receipt;
use yang_runtime::{
    AnnotationType, Container, Decoded, Document, DocumentType, Extra, Module, Path, ReadOptions,
    Result, Schema, Warning, Yang,
};

use crate::model;

// These have only the methods that are required, so a further one is a compile error.
struct Nobody;

impl Rights for Nobody {
    fn may_read(&self, _: &Path) -> bool {
        false
    }
}

struct Forgetful;

impl EventLog for Forgetful {
    fn append(&mut self, _: EventRecord) {}

    fn positions(&self) -> Range<u64> {
        3..3
    }

    fn get(&self, _: u64) -> Option<EventRecord> {
        None
    }

    fn creation_time(&self) -> SystemTime {
        UNIX_EPOCH
    }

    fn aged_time(&self) -> Option<SystemTime> {
        None
    }
}

#[test]
fn the_provided_methods_answer_as_they_did() {
    let (rights, log): (&dyn Rights, &dyn EventLog) = (&Nobody, &Forgetful);
    assert!(rights.may_subscribe("NETCONF"));
    assert!(!rights.may_receive(&Path::root()) && !rights.may_switch_envelope());
    assert_eq!(log.seek(UNIX_EPOCH), 3);
}

same_type!(Publisher<model::Datastore> = Publisher<model::Datastore, yang_models::Notification>);
implements!((AnnotationType, DocumentType, Decoded<u8>, Receipt, Warning): UnwindSafe + RefUnwindSafe);

static SHED: Module = Module::new("shed", "urn:shed").with_schema(|| &SCHEMA);
static SCHEMA: Schema = Schema::new(&[&SHED]);

#[derive(Yang)]
#[yang(module = SHED, container = "shed", clone)]
struct Shed {
    #[yang(leaf = "width", units = "cm")]
    width: Option<u8>,
    #[yang(container = "loft")]
    loft: Container<Loft>,
    extra: Extra,
}

#[derive(Yang)]
#[yang(module = SHED, clone, mount_point = "loft")]
struct Loft {
    extra: Extra,
}

#[test]
fn a_struct_is_cloned_with_its_units_and_what_is_mounted() -> Result<()> {
    let json = r#"{"shed:shed":{"width":9,"loft":{"vault:office":{"staff":3}}}}"#;
    let options = ReadOptions::strict().mount("shed", "loft", &model::SCHEMA);
    let shed = Shed::decode(json.as_bytes(), &options)?.value;
    assert_eq!(shed.clone().to_json()?, json);
    assert!(Shed::decode(json.replace('3', "-3").as_bytes(), &options).is_err());

    let units = shed.walk().filter_map(|node| node.schema().units());
    assert_eq!(Vec::from_iter(units), ["cm"]);
    Ok(())
}
