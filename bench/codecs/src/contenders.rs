//! Enters us and the peers in a race, each after a check that it reads and writes the same data.

use std::cell::LazyCell;
use std::rc::Rc;

use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};
use yang_bench::Race;
use yang_dynamic::{Datastore, Loader, Seed};
use yang_runtime::{Document, WriteOptions};

use crate::workloads::Case;

/// The contenders for one workload. Each is named `task: contender`.
pub struct Entrants<'a> {
    pub race: Race<'static>,
    /// Whether a name is wanted. The others are not even prepared.
    wanted: &'a dyn Fn(&str) -> bool,
    /// The size of the workload in JSON.
    pub bytes: usize,
}

pub fn written(document: &impl Document, options: &WriteOptions) -> Vec<u8> {
    let mut out = Vec::new();
    document.encode(&mut out, options).expect("we write it");
    out
}

fn validate(data: &impl Document, is_config: bool) {
    let outcome = if is_config {
        data.validate_config()
    } else {
        data.validate()
    };
    outcome.expect("the data is valid");
}

impl<'a> Entrants<'a> {
    pub fn new(wanted: &'a dyn Fn(&str) -> bool) -> Self {
        Self {
            race: Race::default(),
            wanted,
            bytes: 0,
        }
    }

    /// Adds the call that `prepare` gives.
    pub fn add<T, F: FnMut() -> T + 'static>(
        &mut self,
        task: &str,
        contender: &str,
        prepare: impl FnOnce() -> F,
    ) {
        let name = format!("{task}: {contender}");
        if (self.wanted)(&name) {
            self.race.add(name, prepare());
        }
    }

    /// Adds a writer, after `check` has seen its output. It appends to a buffer that it keeps.
    pub fn add_writer<F: Fn(&mut Vec<u8>) + 'static>(
        &mut self,
        task: &str,
        contender: &str,
        check: impl FnOnce(&[u8]),
        prepare: impl FnOnce() -> F,
    ) {
        self.add(task, contender, || {
            let (write, mut out) = (prepare(), Vec::new());
            write(&mut out);
            check(&out);
            move || {
                out.clear();
                write(&mut out);
                out.len()
            }
        });
    }

    /// Enters all contenders. `M` is the generated type of the document, `D` that of its data, and
    /// `L` the document's type with a loaded schema.
    pub fn enter<M: Document, D: Document + Serialize + DeserializeOwned, L: Document>(
        &mut self,
        case: Case<M, D>,
    ) {
        self.bytes = case.json.len();
        let [strict, for_loaded] = &case.options;
        let message = Rc::new(M::decode(&case.json, strict).expect("we read it").value);
        let schema = LazyCell::new(|| {
            let loader = case
                .folders
                .iter()
                .fold(Loader::new(), |loader, folder| loader.search_path(folder));
            loader
                .modules(case.modules.iter().copied())
                .load()
                .expect("the modules are sound")
        });
        let for_loaded = LazyCell::new(|| for_loaded.clone().schema(*schema));
        let loaded = LazyCell::new(|| Rc::new(L::decode(&case.json, &for_loaded).unwrap().value));
        let same = |bytes: &[u8]| {
            assert!(
                M::decode(bytes, strict).unwrap().value == *message,
                "the data differs"
            )
        };

        let peers = case.peers;
        for (encoding, options, peers) in [
            (
                "JSON",
                WriteOptions::json(),
                &[("sonic-rs", peers.sonic), ("serde_json", peers.serde_json)][..],
            ),
            (
                "XML",
                WriteOptions::xml(),
                &[("quick-xml", peers.quick_xml)],
            ),
            (
                "CBOR",
                WriteOptions::cbor(),
                &[("ciborium", peers.ciborium)],
            ),
        ] {
            let input = LazyCell::new(|| -> Rc<[u8]> {
                match (encoding, &case.xml_and_cbor) {
                    ("JSON", _) => case.json[..].into(),
                    ("XML", Some((bytes, _))) | (_, Some((_, bytes))) => bytes[..].into(),
                    ("XML", None) if case.several_roots => {
                        [b"<data>", &written(&*message, &options)[..], b"</data>"]
                            .concat()
                            .into()
                    }
                    _ => written(&*message, &options).into(),
                }
            });
            let (read, write) = (&format!("read {encoding}"), &format!("write {encoding}"));
            self.add(read, "generated", || {
                let (input, options) = (input.clone(), strict.clone());
                same(&input);
                move || M::decode(&input, &options).unwrap()
            });
            self.add(read, "loaded", || {
                let (input, options) = (input.clone(), for_loaded.clone());
                let read = move || L::decode(&input, &options).unwrap().value;
                same(read().to_json().unwrap().as_bytes());
                read
            });
            self.add_writer(write, "generated", same, || {
                let (message, options) = (message.clone(), options.clone());
                move |out: &mut Vec<u8>| message.encode(out, &options).unwrap()
            });
            self.add_writer(write, "loaded", same, || {
                let (loaded, options) = (loaded.clone(), options.clone());
                move |out: &mut Vec<u8>| loaded.encode(out, &options).unwrap()
            });
            for &(name, peer) in peers {
                self.add(read, name, || {
                    let input = input.clone();
                    move || (peer.read)(&input)
                });
                // It writes what it read, so the check of its output checks its reading too.
                self.add_writer(write, name, same, || {
                    let value = (peer.keep)(&input);
                    move |out: &mut Vec<u8>| (peer.write)(&*value, out)
                });
            }
        }

        let data = (case.data)(&message);
        let json = LazyCell::new(|| Rc::<[u8]>::from(data.to_json().unwrap().as_bytes()));
        let same =
            |bytes: &[u8]| assert!(D::from_json(bytes).unwrap() == *data, "the data differs");
        self.add("read and validate JSON", "generated", || {
            let json = json.clone();
            move || validate(&D::from_json(&json).unwrap(), case.is_config)
        });
        self.add("read and validate JSON", "loaded", || {
            let (json, options) = (json.clone(), for_loaded.clone());
            move || {
                validate(
                    &Datastore::decode(&json, &options).unwrap().value,
                    case.is_config,
                )
            }
        });

        let (read, write) = ("read through serde_json", "write through serde_json");
        self.add(read, "generated", || {
            let json = json.clone();
            let read = move || serde_json::from_slice::<D>(&json).unwrap();
            assert!(read() == *data, "the data differs");
            read
        });
        self.add(read, "loaded", || {
            let (json, schema) = (json.clone(), *schema);
            let read = move || {
                let mut source = serde_json::Deserializer::from_slice(&json);
                Seed::<Datastore>::new(schema)
                    .deserialize(&mut source)
                    .unwrap()
            };
            same(read().to_json().unwrap().as_bytes());
            read
        });
        self.add(read, "serde's derive", || {
            let (json, peer) = (json.clone(), case.derived);
            move || (peer.read)(&json)
        });
        // This is `serde_json::to_vec`, without the growth of a new buffer, which would hide a difference.
        self.add_writer(write, "generated", same, || {
            let data = data.clone();
            move |out: &mut Vec<u8>| serde_json::to_writer(out, &data).unwrap()
        });
        self.add_writer(write, "loaded", same, || {
            let data = Datastore::decode(&json, &for_loaded).unwrap().value;
            move |out: &mut Vec<u8>| serde_json::to_writer(out, &data).unwrap()
        });
        self.add_writer(write, "serde's derive", same, || {
            let (value, peer) = ((case.derived.keep)(&json), case.derived);
            move |out: &mut Vec<u8>| (peer.write)(&*value, out)
        });

        #[cfg(feature = "libyang")]
        crate::libyang::enter(self, &case, data);
    }
}
