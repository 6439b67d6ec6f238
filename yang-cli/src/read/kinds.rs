//! The type that each kind of document is read as.

use yang_cli::modules::Schemas;
use yang_cli::modules::names::{is_module, module_of};
use yang_cli::payloads::{self, Typist};
use yang_dynamic::{Datastore, Notification, Output, Rpc, Structure};
use yang_models::detect::{Detected, Kind, Wrapper};
use yang_models::netconf::{Reply, Request};
use yang_models::push::TRANSPORTS;
use yang_models::{MessageOf, restconf};
use yang_runtime::view::SchemaKind;
use yang_runtime::{
    AnyData, ConfigEdit, Decoded, Document, Error, Outline, Path, ReadOptions, Resource, Result,
};

use super::{Content, Mode, Other, Rules, describe};
use crate::input::Message;
use crate::report::Log;

/// Reads one message with one choice of schemas.
pub struct Reader<'r, 'i> {
    message: Message<'i>,
    detected: &'r Detected,
    mode: Mode<'r>,
    schemas: &'r Schemas,
}

impl<'r, 'i> Reader<'r, 'i> {
    pub fn new(
        message: Message<'i>,
        detected: &'r Detected,
        mode: Mode<'r>,
        schemas: &'r Schemas,
    ) -> Self {
        Self {
            message,
            detected,
            mode,
            schemas,
        }
    }

    /// Reads it as whatever it is.
    pub fn content(&self, log: &mut Log<'i>) -> Option<Content> {
        let (kind, wrapper) = (self.kind(), self.detected.wrapper());
        let is_operation = wrapper == Wrapper::RestconfOperation && kind != Kind::Data;
        let other = match (kind, wrapper, self.mode.at) {
            (Kind::Patch, ..) => {
                self.with_payloads(log, Structure::decode, |patch| patch, |_| None)
            }
            _ if is_operation => self.restconf_operation(log),
            (.., Some(path)) => return self.resource(path, log).map(Content::Resource),
            (Kind::Data, ..) | (Kind::Errors, Wrapper::NetconfReply, _) => {
                return self.data(log).map(Content::Data);
            }
            (Kind::Notification, Wrapper::Header, _) => self.with_payloads(
                log,
                MessageOf::<Notification>::decode,
                |message| &mut message.notification,
                |message| Some(message.header.clone()),
            ),
            (Kind::Notification, ..) => {
                self.with_payloads(log, Notification::decode, |bare| bare, |_| None)
            }
            (Kind::Rpc, Wrapper::NetconfRpc, _) => self.request(log),
            (Kind::Rpc, ..) => self.bare_operation(log),
            (Kind::Reply, ..) => self.reply(log),
            (Kind::Errors, ..) => log
                .take(self.message, self.checked(restconf::Errors::decode))
                .map(plain),
            (Kind::Hello, ..) => {
                log.refuse(
                    self.message,
                    "is a <hello>, not data",
                    Some("--library takes the modules from it"),
                );
                None
            }
            _ => self.with_payloads(log, Structure::decode, |structure| structure, |_| None),
        };
        other.map(Box::new).map(Content::Other)
    }

    /// Reads it as data, bare or in any wrapper.
    pub fn data(&self, log: &mut Log<'i>) -> Option<Datastore> {
        let options = self.schemas.added_to(self.mode.options());
        let (bytes, validate) = (self.message.bytes, |data: &Datastore| {
            self.validate_data(data)
        });
        let mut data = match (self.kind(), self.detected.wrapper()) {
            (Kind::Data | Kind::Errors, Wrapper::NetconfReply) => {
                self.refuse_failure(log)?;
                let validate =
                    |reply: &Reply<Datastore>| reply.content.iter().try_for_each(validate);
                let reply =
                    log.take(self.message, options.check(bytes, Reply::decode, validate))?;
                reply
                    .content
                    .or_else(|| Datastore::new(self.schemas.data()).ok())?
            }
            (Kind::Data, _) => log.take(
                self.message,
                options.check(bytes, Datastore::decode, validate),
            )?,
            (kind, wrapper) => {
                log.refuse(
                    self.message,
                    &format!("is {}, not data", describe(kind, wrapper)),
                    None,
                );
                return None;
            }
        };
        if self.mode.drops_state {
            data.remove_state();
        }
        Some(data)
    }

    fn kind(&self) -> Kind {
        self.detected.kind_in(self.schemas.message())
    }

    fn options(&self) -> ReadOptions {
        let options = self.mode.options().schema(self.schemas.message());
        self.schemas.added_to(options).schema(&TRANSPORTS)
    }

    /// The mandatory nodes of a module do not count if it was loaded only for the sake of others.
    fn validate_data(&self, data: &Datastore) -> Result<()> {
        let verdict = self.mode.rules.check(data);
        let (false, Err(error)) = (self.schemas.is_named, &verdict) else {
            return verdict;
        };
        let tops = Vec::from_iter(
            self.detected
                .content()
                .into_iter()
                .filter_map(|top| module_of(top.name())),
        );
        let counts = |fault: &&Error| {
            let first = fault.path().trim_start_matches('/').split(':').next();
            let module = first.and_then(|name| self.schemas.data().module(name));
            module.is_none_or(|module| tops.iter().any(|top| is_module(top, module)))
        };
        Error::all(error.faults().filter(counts).cloned().collect())
    }

    fn resource(&self, path: &Path, log: &mut Log<'i>) -> Option<Resource> {
        let schema = self.schemas.data();
        let read = |bytes: &[u8], options: &ReadOptions| {
            let Decoded {
                mut value,
                warnings,
                ..
            } = Resource::decode(schema, path, bytes, options)?;
            if self.mode.drops_state {
                value = Resource::new(
                    schema,
                    path,
                    &payloads::without_state(schema, path, value.into_value())?,
                )?;
            }
            Ok(Decoded::new(value, warnings))
        };
        let options = self.schemas.added_to(self.mode.options());
        log.take(
            self.message,
            options.check(self.message.bytes, read, |_| Ok(())),
        )
    }

    fn checked<T: Document>(
        &self,
        read: impl Fn(&[u8], &ReadOptions) -> Result<Decoded<T>>,
    ) -> Result<Decoded<T>> {
        self.options().check(self.message.bytes, read, |document| {
            self.mode.rules.check(document)
        })
    }

    /// Reads a document, and then the data that the `inner` one carries.
    fn with_payloads<T: Document, Inner: Document>(
        &self,
        log: &mut Log<'i>,
        read: fn(&[u8], &ReadOptions) -> Result<Decoded<T>>,
        inner: fn(&mut T) -> &mut Inner,
        header: fn(&T) -> Option<yang_models::Header>,
    ) -> Option<Other> {
        let typist = Typist::new(self.message.bytes, self.detected, self.mode, self.schemas);
        let read = |bytes: &[u8], options: &ReadOptions| {
            let mut decoded = read(bytes, options)?;
            let payloads =
                typist.type_all(inner(&mut decoded.value), options, &mut decoded.warnings)?;
            Ok(decoded.map(|document| (document, payloads)))
        };
        let validate = |(document, _): &(T, _)| self.mode.rules.check(document);
        let (document, payloads) = log.take(
            self.message,
            self.options().check(self.message.bytes, read, validate),
        )?;
        for what in payloads.untyped {
            log.remark(self.message, &format!("carries {what}; it is not checked"));
        }
        Some(Other {
            header: header(&document),
            document: AnyData::new(document),
            unframed: None,
            payloads: payloads.typed,
        })
    }

    fn request(&self, log: &mut Log<'i>) -> Option<Other> {
        let request = log.take(self.message, self.checked(Request::<Rpc>::decode))?;
        let top = request.operation.view();
        let config = top.child("config").and_then(|node| node.as_anydata());
        if let (Some(config), false) = (config, self.mode.rules == Rules::None) {
            let read = |_: &[u8], options: &ReadOptions| {
                ConfigEdit::from_anydata(self.schemas.data(), config, options)
            };
            log.take(
                self.message,
                self.options().check(self.message.bytes, read, |_| Ok(())),
            )?;
        }
        Some(Other {
            unframed: Some(AnyData::new(request.operation.clone())),
            ..plain(request)
        })
    }

    /// The input and the output of an operation have one name.
    fn bare_operation(&self, log: &mut Log<'i>) -> Option<Other> {
        let input = self.checked(Rpc::decode).map(|read| read.map(plain));
        let output = || self.checked(Output::decode).map(|read| read.map(plain));
        log.take(
            self.message,
            best_fit([input].into_iter().chain(std::iter::once_with(output)))?,
        )
    }

    fn restconf_operation(&self, log: &mut Log<'i>) -> Option<Other> {
        let top = *self.detected.content().first()?;
        let kind = if top.name().name() == "input" {
            SchemaKind::Input
        } else {
            SchemaKind::Output
        };
        let paths = match self.mode.at {
            Some(path) => vec![path.clone()],
            None => self.operations(kind, Some(top), &Vec::from_iter(top.children())),
        };
        let reads = paths.iter().map(|path| {
            let base = if path.steps().len() == 1 {
                "/operations"
            } else {
                "/data"
            };
            let resource = format!("{base}{}", path.to_resource()?);
            Ok(match kind {
                SchemaKind::Input => self
                    .checked(|body, options| {
                        restconf::Input::<Rpc>::decode_at(&resource, body, options)
                    })?
                    .map(plain),
                _ => self
                    .checked(|body, options| {
                        restconf::Output::<Output>::decode_at(&resource, body, options)
                    })?
                    .map(plain),
            })
        });
        let Some(read) = best_fit(reads) else {
            let help = "give the operation with --at, and its module's folder with -p";
            log.refuse(self.message, "fits no operation of the modules", Some(help));
            return None;
        };
        log.take(self.message, read)
    }

    /// Reads `<ok/>`, or the output of the operation that has such nodes.
    fn reply(&self, log: &mut Log<'i>) -> Option<Other> {
        let message_id = self.refuse_failure(log)?;
        let schema = self.schemas.message();
        let reads = self
            .operations(SchemaKind::Output, None, &self.detected.content())
            .into_iter()
            .map(|path| {
                let mut request = Request::new("", Rpc::new(schema, &path)?);
                request.message_id.clone_from(&message_id);
                let read = self.checked(|bytes, options| request.decode_reply(bytes, options))?;
                Ok(read.map(|reply| Other {
                    unframed: Some(reply.content.clone().map(AnyData::new).unwrap_or_default()),
                    ..plain(reply)
                }))
            });
        let unknown = || {
            let read = Reply::<yang_models::Datastore>::decode;
            let read = self.options().check(self.message.bytes, read, |_| Ok(()))?;
            Ok(read.map(|reply| {
                let extra = reply.extra.clone();
                Other {
                    unframed: Some(AnyData::new(yang_models::Datastore {
                        extra,
                        ..Default::default()
                    })),
                    ..plain(reply)
                }
            }))
        };
        log.take(self.message, best_fit(reads).unwrap_or_else(unknown))
    }

    /// The operations whose input or output has the most of these `nodes`, in the module of `named`.
    fn operations(
        &self,
        kind: SchemaKind,
        named: Option<&Outline>,
        nodes: &[&Outline],
    ) -> Vec<Path> {
        let owner = named
            .or(nodes.first().copied())
            .and_then(|node| module_of(node.name()));
        let candidates = self
            .schemas
            .message()
            .messages()
            .filter_map(|(path, body)| {
                let is_own = |module| owner.as_ref().is_some_and(|owner| is_module(owner, module));
                let has = |node: &&&Outline| {
                    body.children()
                        .any(|child| child.name() == node.name().name())
                };
                let is_it = body.kind() == kind
                    && (body.module().is_some_and(is_own)
                        || body
                            .children()
                            .filter_map(|child| child.module())
                            .any(is_own));
                is_it.then(|| (nodes.iter().filter(has).count(), path))
            });
        let candidates = Vec::from_iter(candidates);
        let most = candidates.iter().map(|(count, _)| *count).max();
        candidates
            .into_iter()
            .filter(|(count, _)| Some(*count) == most)
            .map(|(_, path)| path)
            .collect()
    }

    /// Shows the errors that a NETCONF reply reports. Gives its `message-id`, unless it is a failure.
    fn refuse_failure(&self, log: &mut Log<'i>) -> Option<Option<String>> {
        let text = self
            .message
            .input
            .encoding
            .text_of(self.message.bytes)
            .unwrap_or_default();
        if self.detected.kind() == Kind::Data && !text.contains("rpc-error") {
            return Some(None);
        }
        let options = Mode {
            is_lenient: true,
            ..self.mode
        }
        .options()
        .schema(self.schemas.data());
        let reply = Reply::<Datastore>::decode(self.message.bytes, &options);
        let reply = reply
            .map_err(|error| log.fault(self.message, &error))
            .ok()?
            .value;
        for error in &reply.errors {
            match error.is_error() {
                true => log.refuse(self.message, &format!("reports an error: {error}"), None),
                false => log.remark(self.message, &format!("reports a warning: {error}")),
            }
        }
        (!reply.errors.iter().any(|error| error.is_error())).then_some(reply.message_id)
    }
}

fn plain(document: impl Document) -> Other {
    Other {
        document: AnyData::new(document),
        ..Other::default()
    }
}

/// The first read that has the fewest faults, or else the fewest warnings.
fn best_fit<T>(reads: impl Iterator<Item = Result<Decoded<T>>>) -> Option<Result<Decoded<T>>> {
    reads.min_by_key(|read| match read {
        Ok(decoded) => (0, decoded.warnings.len()),
        Err(error) => (error.faults().len(), 0),
    })
}
