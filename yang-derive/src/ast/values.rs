//! Value types.

use syn::{Error, Fields, Ident, LitStr, Path, Result, Type, Variant};

use super::{Name, Restrictions, gather, only_field, open_variant, required_module};
use crate::attr::{Args, Number};
use crate::syntax::is_node_name;
use crate::ty::{self, Class};

pub struct Typedef<'a> {
    pub name: Name,
    pub inner: &'a Type,
    pub class: Class,
    pub base: Option<Path>,
    pub format: Option<Format>,
    pub restrictions: Restrictions,
}

#[derive(Clone, Copy)]
pub struct Format {
    /// The variant of the runtime's `Format`.
    pub canonical: Option<&'static str>,
    /// The type of `std::net` that values convert to and from.
    pub address: Option<&'static str>,
    pub any_address: bool,
}

/// A variant of an enumeration or of bits.
pub struct Numbered<'a> {
    pub ident: &'a Ident,
    pub name: Name,
    pub number: Number,
}

pub struct Union<'a> {
    /// The name of its typedef, for messages.
    pub typedef: Option<Name>,
    pub format: Option<Format>,
    pub members: Vec<Member<'a>>,
}

pub struct Member<'a> {
    pub ident: &'a Ident,
    /// `None` for `empty`.
    pub ty: Option<&'a Type>,
    pub restrictions: Restrictions,
}

pub struct Identityref<'a> {
    pub bases: Vec<LitStr>,
    pub listed: Vec<Identity<'a>>,
    pub unlisted: Vec<&'a Ident>,
}

pub struct Identity<'a> {
    pub ident: &'a Ident,
    pub name: Name,
    pub module: Path,
}

/// A format's name, canonical form and address type.
type FormatRow = (&'static str, Option<&'static str>, Option<&'static str>);

const TYPEDEF_FORMATS: &[FormatRow] = &[
    ("lowercase", Some("Lowercase"), None),
    ("ipv4-address", Some("Ipv4Address"), Some("Ipv4Addr")),
    ("ipv6-address", Some("Ipv6Address"), Some("Ipv6Addr")),
    ("ipv4-prefix", Some("Ipv4Prefix"), None),
    ("ipv6-prefix", Some("Ipv6Prefix"), None),
];
const UNION_FORMATS: &[FormatRow] = &[("ip-address", None, Some("IpAddr"))];

impl Format {
    fn parse(args: &mut Args, known: &[FormatRow]) -> Result<Option<Self>> {
        let any_address = args.flag("any_address")?;
        let format = args.text("format")?.map(|literal| {
            let name = literal.value();
            let Some(&(_, canonical, address)) = known.iter().find(|row| row.0 == name) else {
                let names = Vec::from_iter(known.iter().map(|row| row.0)).join("`, `");
                let message = format!("unknown format; this type takes `{names}`");
                return Err(Error::new(literal.span(), message));
            };
            Ok(Self {
                canonical,
                address,
                any_address: any_address.is_some(),
            })
        });
        let format = format.transpose()?;
        match (any_address, format.and_then(|format| format.address)) {
            (Some(span), None) => Err(Error::new(span, "`any_address` needs an address `format`")),
            _ => Ok(format),
        }
    }
}

impl<'a> Typedef<'a> {
    pub fn parse(mut args: Args, fields: &'a Fields) -> Result<Self> {
        let Some(inner) = only_field(fields)? else {
            return Err(args.error(if args.has("typedef") {
                "a typedef is a tuple struct around one built-in type"
            } else {
                "a struct needs named fields, `extra: Extra` among them"
            }));
        };
        let class = ty::classify(inner)?;
        let name = Name::identifier(args.required_text("typedef")?)?;
        if !matches!(class, Class::Text | Class::String)
            && let Some(arg) = args.one("format")?
        {
            return Err(Error::new(arg.span, "`format` applies only to strings"));
        }
        let typedef = Self {
            name,
            inner,
            class,
            base: args.path("base")?,
            format: Format::parse(&mut args, TYPEDEF_FORMATS)?,
            restrictions: Restrictions::parse(&mut args, class)?,
        };
        args.finish("a typedef")?;
        Ok(typedef)
    }
}

/// How enumerations and bits differ.
struct Numbering {
    place: &'static str,
    key: &'static str,
    min: i128,
    max: i128,
    name: fn(LitStr) -> Result<Name>,
}

impl<'a> Numbered<'a> {
    pub fn enums(args: Args, variants: &[&'a Variant]) -> Result<Vec<Self>> {
        args.finish("an enumeration")?;
        let numbering = Numbering {
            place: "a variant of an enumeration",
            key: "value",
            min: i32::MIN.into(),
            max: i32::MAX.into(),
            name: enum_name,
        };
        numbering.parse(variants)
    }

    pub fn bits(args: Args, variants: &[&'a Variant]) -> Result<Vec<Self>> {
        args.finish("an enum of bits")?;
        let numbering = Numbering {
            place: "a bit",
            key: "position",
            min: 0,
            max: u32::MAX.into(),
            name: Name::identifier,
        };
        numbering.parse(variants)
    }
}

impl Numbering {
    fn parse<'a>(&self, variants: &[&'a Variant]) -> Result<Vec<Numbered<'a>>> {
        let mut highest = None;
        gather(variants.iter().map(|variant| {
            let (mut args, ty) = open_variant(variant)?;
            if let Some(ty) = ty {
                return Err(Error::new_spanned(
                    ty,
                    format!("{} holds no value", self.place),
                ));
            }
            if let Some((_, discriminant)) = &variant.discriminant
                && !args.has(self.key)
            {
                let message = format!("YANG does not see this number; add `{} = ...`", self.key);
                return Err(Error::new_spanned(discriminant, message));
            }
            let name = (self.name)(args.required_text("name")?)?;
            let number = args
                .number(self.key, self.min, self.max)?
                .unwrap_or(Number {
                    value: highest.map_or(0, |highest| highest + 1),
                    span: name.literal.span(),
                });
            if number.value > self.max {
                return Err(name.error(format!("missing `{}`: none is left above", self.key)));
            }
            highest = highest.max(Some(number.value));
            args.finish(self.place)?;
            Ok(Numbered {
                ident: &variant.ident,
                name,
                number,
            })
        }))
    }
}

/// RFC 7950 section 9.6.4.
fn enum_name(literal: LitStr) -> Result<Name> {
    let text = literal.value();
    if text.is_empty() || text.trim() != text {
        let message = "an enum's name cannot be empty, or start or end with white space";
        return Err(Error::new(literal.span(), message));
    }
    Ok(Name { text, literal })
}

impl<'a> Union<'a> {
    pub fn parse(mut args: Args, variants: &[&'a Variant]) -> Result<Self> {
        let format = Format::parse(&mut args, UNION_FORMATS)?;
        let typedef = args.text("typedef")?.map(Name::identifier).transpose()?;
        args.finish("a union")?;
        let members = gather(variants.iter().map(|variant| {
            let (mut args, ty) = open_variant(variant)?;
            let class = ty.map_or(Ok(Class::Bool), ty::classify)?;
            let restrictions = Restrictions::parse(&mut args, class)?;
            args.finish("a member of a union")?;
            Ok(Member {
                ident: &variant.ident,
                ty,
                restrictions,
            })
        }))?;
        Ok(Self {
            typedef,
            format,
            members,
        })
    }
}

impl<'a> Identityref<'a> {
    pub fn parse(mut args: Args, variants: &[&'a Variant]) -> Result<Self> {
        let bases = args.each("base", |arg| {
            let base = arg.text()?;
            let text = base.value();
            if !text.contains(':') || !is_node_name(&text) {
                return Err(Error::new(base.span(), "a base is written `module:name`"));
            }
            Ok(base)
        })?;
        if bases.is_empty() {
            return Err(args.error("missing `base = \"module:name\"`"));
        }
        args.finish("an identityref")?;
        let mut item = Self {
            bases,
            listed: Vec::new(),
            unlisted: Vec::new(),
        };
        gather(variants.iter().map(|variant| item.add(variant)))?;
        Ok(item)
    }

    fn add(&mut self, variant: &'a Variant) -> Result<()> {
        let (mut args, ty) = open_variant(variant)?;
        if args.is_set("unlisted")? {
            if !ty.is_some_and(|ty| ty::is_named(ty, "Name")) {
                return Err(args.error("the `unlisted` variant holds a `Name`"));
            }
            self.unlisted.push(&variant.ident);
            return args.finish("the `unlisted` variant");
        }
        if let Some(ty) = ty {
            return Err(Error::new_spanned(
                ty,
                "only the `unlisted` variant holds a value",
            ));
        }
        self.listed.push(Identity {
            ident: &variant.ident,
            name: Name::identifier(args.required_text("name")?)?,
            module: required_module(&mut args)?,
        });
        args.finish("an identity")
    }
}
