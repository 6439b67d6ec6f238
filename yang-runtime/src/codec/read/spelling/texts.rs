//! Names, base64, times and addresses, however they are written.
//!
//! The functions that give a `String` only rewrite. The type still has to take what they give.

use std::net::{Ipv4Addr, Ipv6Addr};

use crate::codec::Token;
use crate::codec::cbor::tag;
use crate::model::schema::{Bitfield, Identities, Variant};
use crate::model::value::{Alternative, BitSet, Context, Value};

/// Whether two names differ at most in case, and in `_` for `-`.
fn is_alike(one: &str, other: &str) -> bool {
    let fold = |byte: u8| match byte {
        b'_' => b'-',
        _ => byte.to_ascii_lowercase(),
    };
    one.len() == other.len() && one.bytes().map(fold).eq(other.bytes().map(fold))
}

fn single<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The one enum or bit that `text` can mean. It may have a module in front, as an identity has.
pub(super) fn variant(
    variants: &'static [Variant],
    text: &str,
    context: &Context<'_>,
) -> Option<&'static Variant> {
    let named = |name: &str| {
        let exact = variants.iter().find(|own| own.name == name);
        exact.or_else(|| single(variants.iter().filter(|own| is_alike(own.name, name))))
    };
    named(text).or_else(|| {
        let (prefix, name) = text.split_once(':')?;
        let found = named(name)?;
        let loaded = context
            .scope
            .schemas
            .iter()
            .flat_map(|schema| schema.modules());
        let mut modules = context.module.into_iter().chain(loaded.copied());
        let is_declared = (context.bindings).is_some_and(|all| all.namespace(prefix).is_some());
        let is_module = is_declared || modules.any(|own| [own.name, own.prefix].contains(&prefix));
        (is_module && !prefix.is_empty()).then_some(found)
    })
}

/// The bits that `parts` name, in any order and any number of times, with spaces or commas between.
pub(super) fn bits(
    field: &'static Bitfield,
    parts: &[&str],
    context: &Context<'_>,
) -> Option<Value<'static>> {
    let mut bits = BitSet::new(field);
    for part in parts {
        let mut names = (part.split([' ', '\t', '\r', '\n', ',', '|']))
            .filter(|name| !name.is_empty())
            .peekable();
        if names.peek().is_none() && !part.is_empty() {
            return None;
        }
        for name in names {
            bits.insert(variant(field.0, name, context)?.index);
        }
    }
    Some(Value::Bits(bits))
}

/// The one listed identity whose name is like that in `text`, and which fits the prefix there.
pub(super) fn identity(
    member: &Alternative,
    all: &'static Identities,
    text: &str,
    context: &Context<'_>,
) -> Option<Value<'static>> {
    let (prefix, name) = text.split_at(text.find(':').map_or(0, |colon| colon + 1));
    let alike = all.listed.iter().filter(|own| is_alike(own.name, name));
    let fitting = alike.filter(|own| {
        let text = [prefix, own.name].concat();
        let found = member.listed_identity(all, &text, context);
        let found = found.or_else(|| member.meant_identity(all, &text, context));
        prefix.is_empty() || found.is_some_and(|found| found.index == own.index)
    });
    single(fitting).map(Value::Identity)
}

/// Standard base64, from such text without padding, in lines, or in the alphabet for URLs.
pub(super) fn base64(text: &str) -> Option<String> {
    let is_hex = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_octet = |part: &str| part.len() == 2 && is_hex(part);
    // Hexadecimal bytes would often pass for base64, and give other bytes.
    let is_hex_dump = text.strip_prefix("0x").is_some_and(is_hex)
        || (text.len() > 2 && text.split(['-', ' ']).all(is_octet));
    if is_hex_dump || (text.contains(['-', '_']) && text.contains(['+', '/'])) {
        return None;
    }
    let standard = text.chars().filter_map(|character| match character {
        ' ' | '\t' | '\r' | '\n' => None,
        '-' => Some('+'),
        '_' => Some('/'),
        _ => Some(character),
    });
    let mut standard = String::from_iter(standard);
    if !standard.ends_with('=') {
        let lacking = standard.len().next_multiple_of(4) - standard.len();
        standard.push_str(&"==="[..lacking]);
    }
    Some(standard)
}

/// RFC 3339's form of a time, from the others of ISO 8601 and from what programs commonly print.
pub(super) fn time(text: &str) -> Option<String> {
    let text = text.to_ascii_uppercase().replace(',', ".");
    let (date, rest) = text.split_once(['T', ' ']).filter(|_| text.is_ascii())?;
    let zone_start = rest.find(|next: char| !next.is_ascii_digit() && !":.".contains(next));
    let (clock, zone) = rest.split_at(zone_start.unwrap_or(rest.len()));
    let date = match date.len() {
        8 => [&date[..4], &date[4..6], &date[6..]].join("-"),
        _ => date.to_owned(),
    };
    let clock = match clock.len() >= 6 && !clock.contains(':') {
        true => [&clock[..2], &clock[2..4], &clock[4..]].join(":"),
        false => clock.to_owned(),
    };
    let zone = zone.trim_start();
    let zone = match zone.len() {
        _ if matches!(zone, "UTC" | "GMT") => "Z".to_owned(),
        3 => [zone, "00"].join(":"),
        5 => [&zone[..3], &zone[3..]].join(":"),
        _ => zone.to_owned(),
    };
    Some(format!("{date}T{clock}{zone}"))
}

/// The usual form of a string whose typedef is known by its name, which IETF and OpenConfig share.
pub(super) fn well_known(member: &Alternative, text: &str) -> Option<String> {
    member.typedefs_with_pattern().find_map(|name| match name {
        "mac-address" | "phys-address" | "hex-string" => octets(text),
        "uuid" => uuid(text),
        "ipv6-address" => Some(text.strip_prefix('[')?.strip_suffix(']')?.to_owned()),
        _ => None,
    })
}

/// `00:00:5e:00:53:af`, from `00-00-5E-00-53-AF`, `0000.5e00.53af`, `00005e0053af` or `0:0:5e:0:53:af`.
fn octets(text: &str) -> Option<String> {
    let separator = text.chars().find(|next| ":-. ".contains(*next));
    let groups = Vec::from_iter(text.split(separator.unwrap_or(':')));
    let all_of = |length| groups.iter().all(|group| group.len() == length);
    let digits = match separator {
        None => text.strip_prefix("0x").unwrap_or(text).to_owned(),
        // With dots, short groups could be the decimal ones of an IPv4 address.
        Some(mark) if all_of(4) || (mark != '.' && all_of(2)) => groups.concat(),
        Some(':') if groups.iter().all(|group| matches!(group.len(), 1 | 2)) => {
            groups.iter().map(|group| format!("{group:0>2}")).collect()
        }
        Some(_) => return None,
    };
    if !digits.is_ascii() || digits.len() % 2 != 0 || digits.is_empty() {
        return None;
    }
    let pairs = (0..digits.len()).step_by(2).map(|at| &digits[at..at + 2]);
    Some(Vec::from_iter(pairs).join(":"))
}

/// A UUID with its dashes, from one without them, in braces or as a URN.
fn uuid(text: &str) -> Option<String> {
    let in_braces = text
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let bare = in_braces.or(text.strip_prefix("urn:uuid:")).unwrap_or(text);
    Some(match bare.len() == 32 && bare.is_ascii() {
        true => [0..8, 8..12, 12..16, 16..20, 20..32]
            .map(|part| &bare[part])
            .join("-"),
        false => bare.to_owned(),
    })
}

/// The text of an IP address that CBOR has as tagged bytes (RFC 9164).
pub(super) fn tagged_address(number: u64, content: &Token<'_>) -> Option<String> {
    let Token::CborBytes(bytes) = content else {
        return None;
    };
    match number {
        tag::IPV4 => Some(Ipv4Addr::from(<[u8; 4]>::try_from(&**bytes).ok()?).to_string()),
        tag::IPV6 => Some(Ipv6Addr::from(<[u8; 16]>::try_from(&**bytes).ok()?).to_string()),
        _ => None,
    }
}
