//! What the documents that wrap another one have in common.

use yang_runtime::__private::frame::{Frame, Input, Output};
use yang_runtime::{Document, Encoding, Error, ErrorKind, Extra, Result};

/// A protocol's wrapping around at most one document.
pub(crate) trait Framed: Sized {
    type Content: Document;

    /// A value to read into.
    fn blank() -> Self;
    fn content(&self) -> Option<&Self::Content>;
    fn content_mut(&mut self) -> Option<&mut Self::Content>;
    fn read(&mut self, input: &mut dyn Input) -> Result<()>;
    fn write(&self, output: &mut dyn Output) -> Result<()>;

    /// Checks the rules of the wrapping itself.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// Makes a [`Framed`] type a `Document`, with serde's traits.
macro_rules! document {
    ([$($parameter:ident)?] $ty:ty) => {
        const _: () = {
            use yang_runtime::__private::frame::{self, Frame};
            use yang_runtime::__private::{self as private, Body, Node, Root, RootTable, serde};
            use yang_runtime::{AnyData, Document, Result};
            use $crate::framed::Framed;

            impl<$($parameter: Document)?> Frame for $ty {
                fn read(&mut self, input: &mut dyn frame::Input) -> Result<()> {
                    input.understand($crate::RENAMES);
                    Framed::read(self, input)
                }

                fn write(&self, output: &mut dyn frame::Output) -> Result<()> {
                    Framed::write(self, output)
                }

                fn equals(&self, other: &dyn Root) -> bool {
                    (other as &dyn std::any::Any).downcast_ref() == Some(self)
                }
            }

            impl<$($parameter: Document)?> Root for $ty {
                fn root_table(&self) -> &'static RootTable {
                    Framed::content(self).map_or_else(Self::describe_root, Root::root_table)
                }

                fn root_body(&self) -> Body<'_> {
                    static NOTHING: std::sync::LazyLock<AnyData> =
                        std::sync::LazyLock::new(AnyData::default);
                    Framed::content(self).map_or(Body::Unknown(&NOTHING), Root::root_body)
                }

                fn root_body_mut(&mut self) -> Option<&mut dyn Node> {
                    Framed::content_mut(self)?.root_body_mut()
                }

                fn adopt(&mut self, table: &'static RootTable) {
                    if let Some(content) = Framed::content_mut(self) {
                        content.adopt(table);
                    }
                }

                fn frame(&self) -> Option<&dyn Frame> {
                    Some(self)
                }

                fn frame_mut(&mut self) -> Option<&mut dyn Frame> {
                    Some(self)
                }
            }

            impl<$($parameter: Document)?> Document for $ty {
                fn describe_root() -> &'static RootTable {
                    <Self as Framed>::Content::describe_root()
                }

                fn blank_root() -> Self {
                    Framed::blank()
                }

                fn validate(&self) -> Result<()> {
                    self.check()?;
                    Framed::content(self).map_or(Ok(()), Document::validate)
                }

                fn validate_config(&self) -> Result<()> {
                    self.check()?;
                    Framed::content(self).map_or(Ok(()), Document::validate_config)
                }

                fn validate_with(&self, datastore: &impl Document) -> Result<()> {
                    self.check()?;
                    Framed::content(self).map_or(Ok(()), |content| content.validate_with(datastore))
                }
            }

            impl<$($parameter: Document)?> serde::Serialize for $ty {
                fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
                    private::serialize_document(self, to)
                }
            }

            impl<'de, $($parameter: Document)?> serde::Deserialize<'de> for $ty {
                fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    private::deserialize_document(from)
                }
            }
        };
    };
}

pub(crate) use document;

/// A frame that only reads, with a closure.
pub(crate) struct Reading<F>(pub(crate) F);

impl<F: FnMut(&mut dyn Input) -> Result<()>> Frame for Reading<F> {
    fn read(&mut self, input: &mut dyn Input) -> Result<()> {
        input.understand(crate::RENAMES);
        self.0(input)
    }

    fn write(&self, _: &mut dyn Output) -> Result<()> {
        unreachable!("it is no document, so nothing writes it")
    }

    fn equals(&self, _: &dyn yang_runtime::__private::Root) -> bool {
        false
    }
}

pub(crate) fn missing(what: &str) -> Error {
    Error::new(ErrorKind::Missing, format!("{what} is absent"))
}

pub(crate) fn unwritable(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Unwritable, reason)
}

/// Refuses a node that was read before. A lenient read keeps it in `extra`.
pub(crate) fn repeated(input: &mut dyn Input, extra: &mut Extra) -> Result<()> {
    let error = Error::new(ErrorKind::Duplicate, "this node is there twice");
    input.refuse(error, extra)
}

/// Refuses a node that does not belong here. A lenient read keeps it in `extra`.
pub(crate) fn unexpected(input: &mut dyn Input, extra: &mut Extra) -> Result<()> {
    let error = Error::new(ErrorKind::UnknownNode, "there is no such node here");
    input.refuse(error, extra)
}

/// The error for an encoding that a protocol does not have.
pub(crate) fn no_form(kind: ErrorKind, protocol: &str, encoding: Encoding) -> Error {
    Error::new(kind, format!("{protocol} has no form in {encoding}"))
}
