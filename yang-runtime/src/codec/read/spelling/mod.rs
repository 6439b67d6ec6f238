//! What a lenient read makes of a value that its type refused.
//!
//! The rule is the same for every encoding: a value is taken if it has exactly one meaning for the
//! type. Nothing is rounded, and what comes out has passed all of the type's restrictions.

mod numbers;
mod texts;

use std::borrow::Cow;

use crate::codec::Token;
use crate::codec::atom::Wire;
use crate::codec::cbor::tag;
use crate::model::path::meant_instance;
use crate::model::schema::Builtin;
use crate::model::value::{
    Alternative, Context, LeafType, Scalar, Value, illegal_character, trim_space,
};
use crate::{Name, WarningKind};
use numbers::Number;

/// A value, and the kind of the warning that goes with it.
pub(super) type Meaning = (Scalar<'static>, WarningKind);

/// Reads a value as one member of its type.
type Reading<'r> = &'r dyn Fn(&Alternative) -> Option<Value<'static>>;

/// The meaning of `token`, which is no valid value of `ty`.
pub(super) fn of_token(ty: &LeafType, token: &Token<'_>, context: &Context<'_>) -> Option<Meaning> {
    if let Some(scalar) = first(ty, &|member| of_other_kind(member, token, context)) {
        return Some((scalar, WarningKind::WrongValueKind));
    }
    let Some(text) = token.text().map(trim_space) else {
        let scalar = match token {
            Token::CborArray(items) => return of_array(ty, items, context),
            _ => only(ty, &|member| respelled(ty, member, token, context))?,
        };
        return Some((scalar, WarningKind::WrongValueKind));
    };
    let padded = |member: &Alternative| parse(member, text, context);
    let other_syntax = |member: &Alternative| match member.builtin {
        Builtin::InstanceIdentifier => meant_instance(text, context).map(Value::Path),
        _ => None,
    };
    let without_module = |member: &Alternative| match member.builtin {
        Builtin::Identityref(all) => member
            .meant_identity(all, text, context)
            .map(Value::Identity),
        _ => None,
    };
    let other_spelling = |member: &Alternative| respelled(ty, member, token, context);
    let unlisted = |member: &Alternative| {
        let is_open = matches!(member.builtin, Builtin::Identityref(all) if all.open);
        let is_name = !text.is_empty() && illegal_character(text).is_none();
        (is_open && is_name).then(|| Value::Unlisted(Name::of_unknown_identity(text, context)))
    };
    (first(ty, &padded).zip(Some(WarningKind::PaddedValue)))
        .or_else(|| first(ty, &other_syntax).zip(Some(WarningKind::WrongPathSyntax)))
        .or_else(|| first(ty, &without_module).zip(Some(WarningKind::WrongPrefix)))
        .or_else(|| only(ty, &other_spelling).zip(Some(WarningKind::WrongSpelling)))
        .or_else(|| first(ty, &unlisted).zip(Some(WarningKind::UnknownIdentity)))
}

/// The meaning of an array where one value belongs: bytes, the names of bits, or the value itself.
pub(super) fn of_array(
    ty: &LeafType,
    items: &[Token<'_>],
    context: &Context<'_>,
) -> Option<Meaning> {
    let of_parts = |member: &Alternative| match member.builtin {
        Builtin::Empty if items.is_empty() => Some(Value::Empty),
        Builtin::Binary => {
            let byte = |item| u8::try_from(Number::of_token(item)?.whole()?).ok();
            let bytes: Vec<u8> = items.iter().map(byte).collect::<Option<_>>()?;
            member.check_length(bytes.len()).ok()?;
            Some(Value::Binary(bytes.into()))
        }
        Builtin::Bits(field) => {
            let names: Vec<_> = items.iter().map(Token::text).collect::<Option<_>>()?;
            texts::bits(field, &names, context)
        }
        _ => None,
    };
    let lone = match items {
        [Token::CborArray(_)] => None,
        [item] => match ty.read(item, context) {
            Ok(scalar) => Some((scalar.into_owned(), WarningKind::WrongValueKind)),
            Err(_) => of_token(ty, item, context),
        },
        _ => None,
    };
    match (first(ty, &of_parts), lone) {
        (None, unknown @ Some((_, WarningKind::UnknownIdentity))) => unknown,
        (None, lone) => Some((lone?.0, WarningKind::WrongValueKind)),
        (Some(whole), Some((lone, _))) if whole != lone => None,
        (Some(_), _) => only(ty, &of_parts).zip(Some(WarningKind::WrongValueKind)),
    }
}

/// Whether `token` says that a leaf of the type `ty` is not there. `is_null` is what the encoding
/// says of it.
pub(super) fn means_absent(ty: &LeafType, token: &Token<'_>, is_null: bool) -> bool {
    let is_empty = |member: &Alternative| matches!(member.builtin, Builtin::Empty);
    match ty.alternatives.as_slice() {
        [member] if is_empty(member) => truth(token) == Some(false),
        members => is_null && !members.iter().any(is_empty),
    }
}

/// The value of each member that `read` takes.
fn all<'r>(ty: &'r LeafType, read: Reading<'r>) -> impl Iterator<Item = Scalar<'static>> + 'r {
    let members = ty.alternatives.iter().enumerate();
    members.filter_map(move |(member, own)| read(own).map(|value| Scalar { value, member }))
}

/// For the forms that some encoding has, where YANG says that a union's first member wins.
fn first(ty: &LeafType, read: Reading<'_>) -> Option<Scalar<'static>> {
    all(ty, read).next()
}

/// For the forms that no encoding has. Members that take one must agree on what it means.
fn only(ty: &LeafType, read: Reading<'_>) -> Option<Scalar<'static>> {
    let mut meanings = all(ty, read);
    let first = meanings.next()?;
    let is_number =
        |value: &Value<'_>| value.as_integer().is_some() || matches!(value, Value::Decimal(_));
    let agrees =
        |other: Scalar<'_>| other == first || (is_number(&other.value) && is_number(&first.value));
    meanings.all(agrees).then_some(first)
}

fn parse(member: &Alternative, text: &str, context: &Context<'_>) -> Option<Value<'static>> {
    member.parse(text, context).ok().map(Value::into_owned)
}

/// A valid value in the kind of item that another encoding or type has, such as a number for a string.
fn of_other_kind(
    member: &Alternative,
    token: &Token<'_>,
    context: &Context<'_>,
) -> Option<Value<'static>> {
    let as_cbor = |token| {
        member
            .read_content(token, Wire::Cbor, context)
            .ok()
            .map(Value::into_owned)
    };
    let text = match (token, member.builtin) {
        (Token::JsonNull | Token::Bool(true), Builtin::Empty) => return Some(Value::Empty),
        _ if token.text().is_some() => Cow::Borrowed(token.text()?),
        (Token::CborTag(number, inner), builtin) if is_tag_of(*number, builtin) => {
            return as_cbor(inner).or_else(|| of_other_kind(member, inner, context));
        }
        // A union's member without the tag that it needs there.
        (Token::CborBytes(_) | Token::CborArray(_), Builtin::Bits(_))
        | (Token::CborInteger(_), Builtin::Identityref(_))
        | (Token::CborInteger(_) | Token::CborArray(_), Builtin::InstanceIdentifier) => {
            return as_cbor(token);
        }
        // CBOR's integer is an enum's value and not its name. Four digits are base64 by chance only.
        (Token::CborInteger(_), Builtin::Enumeration(_)) | (_, Builtin::Binary) => return None,
        (_, builtin) if numbers::is_numeric(builtin) => {
            return Number::of_token(token)?.as_value_of(member);
        }
        (Token::JsonNumber(digits), _) => Cow::Borrowed(*digits),
        (Token::CborInteger(number), _) => number.to_string().into(),
        (Token::Bool(flag), _) => flag.to_string().into(),
        _ => return None,
    };
    parse(member, &text, context)
}

/// Whether CBOR's tag `number` only says that its item is of this type.
fn is_tag_of(number: u64, builtin: Builtin) -> bool {
    match builtin {
        Builtin::Bits(_) => number == tag::BITS,
        Builtin::Enumeration(_) => number == tag::ENUMERATION,
        Builtin::Identityref(_) => number == tag::IDENTITYREF,
        Builtin::InstanceIdentifier => number == tag::INSTANCE_IDENTIFIER,
        Builtin::Binary => tag::SHOWN_AS_TEXT.contains(&number),
        Builtin::DateAndTime => number == tag::TIME,
        Builtin::String => number == tag::TIME || number == tag::URI,
        _ => false,
    }
}

/// A value in a form that no encoding has for its type.
fn respelled(
    ty: &LeafType,
    member: &Alternative,
    token: &Token<'_>,
    context: &Context<'_>,
) -> Option<Value<'static>> {
    let text = token.text().map(trim_space);
    let number = || {
        // Where a union has numbers, a number that none of them takes is just out of range.
        let has_numbers = (ty.alternatives.iter()).any(|own| numbers::is_numeric(own.builtin));
        let number = text.map_or_else(|| Number::of_token(token), Number::of_text);
        number.filter(|_| !has_numbers)?.whole()
    };
    let canonical = match (member.builtin, token) {
        (Builtin::Empty, _) => return (truth(token)?).then_some(Value::Empty),
        (Builtin::Boolean, _) => {
            let by_number = || {
                number()
                    .filter(|bit| matches!(bit, 0 | 1))
                    .map(|bit| bit == 1)
            };
            return truth(token).or_else(by_number).map(Value::Bool);
        }
        (Builtin::Enumeration(variants), _) => {
            let by_name = text.and_then(|text| texts::variant(variants, text, context));
            return by_name
                .or_else(|| numbers::variant(variants, number()?))
                .map(Value::Enum);
        }
        (Builtin::Bits(field), _) => return texts::bits(field, &[text?], context),
        (Builtin::Identityref(all), _) => return texts::identity(member, all, text?, context),
        (Builtin::Binary, _) => texts::base64(text?)?,
        (Builtin::DateAndTime, Token::CborTag(tag::EPOCH_TIME, seconds)) => {
            Number::of_token(seconds)?.as_time()?
        }
        (Builtin::DateAndTime, Token::CborTag(tag::TIME, inner)) => texts::time(inner.text()?)?,
        (Builtin::DateAndTime, _) => texts::time(text?)?,
        (Builtin::String, Token::CborBytes(bytes)) => str::from_utf8(bytes).ok()?.to_owned(),
        (Builtin::String, Token::CborTag(number, inner)) => texts::tagged_address(*number, inner)?,
        (Builtin::String, _) => texts::well_known(member, text?)?,
        _ => return Number::of_text(text?)?.as_value_of(member),
    };
    parse(member, &canonical, context)
}

/// A boolean, or its word in any case.
fn truth(token: &Token<'_>) -> Option<bool> {
    match token {
        Token::Bool(flag) => Some(*flag),
        _ => [true, false].into_iter().find(|&flag| {
            let word = if flag { "true" } else { "false" };
            (token.text()).is_some_and(|text| trim_space(text).eq_ignore_ascii_case(word))
        }),
    }
}
