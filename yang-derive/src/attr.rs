//! The arguments of `#[yang(...)]`. Each is taken once, and what is left over is an error.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{Attribute, Error, Ident, LitInt, LitStr, Path, Result, Token, parenthesized, token};

/// Every name that means something somewhere.
const NAMES: &str = "leaf module container list name value case state default keys leaf_list \
    choice anydata anyxml ancestor_key of empty presence mandatory if_feature min_elements \
    max_elements ordered_by_user when must typed_by grouping_of unique notification input output \
    structure datastore schema reply ancestor mount_point xpath prefixes message app_tag parent \
    range length pattern invert leafref path require_instance offset_required typedef base format \
    any_address enumeration bits position union identityref unlisted case_module case_when \
    case_if_feature messages unknown units clone";

/// The arguments on one item, or inside one argument's parentheses.
pub struct Args {
    left: Vec<Arg>,
    /// Where a missing argument is reported.
    owner: Span,
}

/// One argument.
pub struct Arg {
    name: String,
    pub span: Span,
    value: Value,
}

enum Value {
    Flag,
    Text(LitStr),
    Number(i128, Span),
    Path(Path),
    Group(Args),
}

/// A number and where it stands.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: i128,
    pub span: Span,
}

impl Args {
    pub fn parse(attributes: &[Attribute], owner: Span) -> Result<Self> {
        let mut args = Self::new(owner);
        for attribute in attributes
            .iter()
            .filter(|attribute| attribute.path().is_ident("yang"))
        {
            attribute.parse_args_with(|input: ParseStream<'_>| args.read(input))?;
        }
        Ok(args)
    }

    fn new(owner: Span) -> Self {
        let left = Vec::new();
        Self { left, owner }
    }

    fn read(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            let ident: Ident = input.parse()?;
            let (name, span) = (ident.to_string(), ident.span());
            if !is_known(&name) {
                return Err(unknown(&name, span));
            }
            let value = Value::read(input, span)?;
            self.left.push(Arg { name, span, value });
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    /// An error at the item that the arguments stand on.
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.owner, message)
    }

    /// Takes every argument with this name.
    pub fn all(&mut self, name: &str) -> Vec<Arg> {
        if !self.has(name) {
            return Vec::new();
        }
        self.left.extract_if(.., |arg| arg.name == name).collect()
    }

    pub fn has(&self, name: &str) -> bool {
        // This runs unoptimised some twenty times a field, and an index loop makes the fewest calls.
        let (left, mut index) = (self.left.as_slice(), 0);
        while index < left.len() && left[index].name != name {
            index += 1;
        }
        index < left.len()
    }

    /// Takes an argument that may not repeat.
    pub fn one(&mut self, name: &str) -> Result<Option<Arg>> {
        if !self.has(name) {
            return Ok(None);
        }
        let mut found = self.all(name);
        match found.get(1) {
            Some(second) => Err(Error::new(second.span, format!("`{name}` is repeated"))),
            None => Ok(found.pop()),
        }
    }

    /// Takes the one argument that is among `choices`, with what it stands for.
    pub fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<Option<(T, Arg)>> {
        let meaning = |arg: &Arg| Some(choices.iter().find(|(name, _)| arg.name == *name)?.1);
        let mut found = self.left.extract_if(.., |arg| meaning(arg).is_some());
        let Some(first) = found.next() else {
            return Ok(None);
        };
        let Some(second) = found.next() else {
            return Ok(meaning(&first).map(|meaning| (meaning, first)));
        };
        let message = if first.name == second.name {
            format!("`{}` is repeated", second.name)
        } else {
            format!("`{}` cannot go with `{}`", second.name, first.name)
        };
        Err(Error::new(second.span, message))
    }

    /// Takes a flag, and gives its place.
    pub fn flag(&mut self, name: &str) -> Result<Option<Span>> {
        self.take(name, Arg::flag)
    }

    pub fn is_set(&mut self, name: &str) -> Result<bool> {
        Ok(self.flag(name)?.is_some())
    }

    pub fn text(&mut self, name: &str) -> Result<Option<LitStr>> {
        self.take(name, Arg::text)
    }

    pub fn required_text(&mut self, name: &str) -> Result<LitStr> {
        let missing = |args: &Self| args.error(format!("missing `{name} = \"...\"`"));
        self.text(name)?.ok_or_else(|| missing(self))
    }

    pub fn path(&mut self, name: &str) -> Result<Option<Path>> {
        self.take(name, Arg::path)
    }

    pub fn number(&mut self, name: &str, min: i128, max: i128) -> Result<Option<Number>> {
        self.take(name, |arg| match arg.value {
            Value::Number(value, span) if (min..=max).contains(&value) => {
                Ok(Number { value, span })
            }
            Value::Number(_, span) => Err(Error::new(
                span,
                format!("`{name}` goes from {min} to {max}"),
            )),
            _ => Err(arg.expected(" = NUMBER")),
        })
    }

    fn take<T>(&mut self, name: &str, read: impl FnOnce(Arg) -> Result<T>) -> Result<Option<T>> {
        match self.one(name)? {
            Some(arg) => read(arg).map(Some),
            None => Ok(None),
        }
    }

    /// Takes and reads an argument that may repeat.
    pub fn each<T>(&mut self, name: &str, read: impl FnMut(Arg) -> Result<T>) -> Result<Vec<T>> {
        if !self.has(name) {
            return Ok(Vec::new());
        }
        self.all(name).into_iter().map(read).collect()
    }

    /// Refuses what was not taken. `place` is like "a leaf".
    pub fn finish(self, place: &str) -> Result<()> {
        match self.left.first() {
            Some(Arg { name, span, .. }) => Err(Error::new(
                *span,
                format!("`{name}` does not apply to {place}"),
            )),
            None => Ok(()),
        }
    }
}

impl Value {
    fn read(input: ParseStream<'_>, owner: Span) -> Result<Self> {
        if input.peek(token::Paren) {
            let content;
            parenthesized!(content in input);
            let mut args = Args::new(owner);
            args.read(&content)?;
            return Ok(Self::Group(args));
        }
        if input.parse::<Option<Token![=]>>()?.is_none() {
            return Ok(Self::Flag);
        }
        let Some((next, _)) = input.cursor().token_tree() else {
            return Err(Error::new(owner, "expected a value after `=`"));
        };
        let expected = |_| Error::new(next.span(), "expected a string, a whole number or a path");
        if input.cursor().ident().is_some() || input.peek(Token![::]) {
            return input.parse().map(Self::Path).map_err(expected);
        }
        match input.parse().map_err(expected)? {
            syn::Lit::Str(text) => Ok(Self::Text(text)),
            syn::Lit::Int(number) => Self::number(&number),
            other => Err(expected(Error::new(other.span(), ""))),
        }
    }

    fn number(literal: &LitInt) -> Result<Self> {
        Ok(Self::Number(literal.base10_parse()?, literal.span()))
    }
}

impl Arg {
    pub fn flag(self) -> Result<Span> {
        match self.value {
            Value::Flag => Ok(self.span),
            _ => Err(Error::new(
                self.span,
                format!("`{}` takes no value", self.name),
            )),
        }
    }

    /// The text, which is empty if there is none.
    pub fn optional_text(self) -> Result<LitStr> {
        match self.value {
            Value::Flag => Ok(LitStr::new("", self.span)),
            _ => self.text(),
        }
    }

    pub fn text(self) -> Result<LitStr> {
        match self.value {
            Value::Text(text) => Ok(text),
            _ => Err(self.expected(" = \"...\"")),
        }
    }

    pub fn path(self) -> Result<Path> {
        match self.value {
            Value::Path(path) => Ok(path),
            _ => Err(self.expected(" = PATH")),
        }
    }

    pub fn is_group(&self) -> bool {
        matches!(self.value, Value::Group(_))
    }

    /// Reads the arguments in parentheses. `example` shows what belongs there.
    pub fn group<T>(self, example: &str, read: impl FnOnce(&mut Args) -> Result<T>) -> Result<T> {
        let Value::Group(mut args) = self.value else {
            return Err(self.expected(&format!("({example} = \"...\")")));
        };
        let value = read(&mut args)?;
        args.finish(&format!("`{}`", self.name))?;
        Ok(value)
    }

    fn expected(&self, form: &str) -> Error {
        Error::new(self.span, format!("expected `{}{form}`", self.name))
    }
}

fn is_known(name: &str) -> bool {
    static KNOWN: std::sync::LazyLock<std::collections::BTreeSet<&str>> =
        std::sync::LazyLock::new(|| NAMES.split(' ').collect());
    KNOWN.contains(name)
}

fn unknown(name: &str, span: Span) -> Error {
    let mut message = format!("unknown attribute `{name}`");
    if let Some(near) = nearest(name, NAMES.split(' ')) {
        message += &format!("; did you mean `{near}`?");
    }
    Error::new(span, message)
}

/// The candidate that `name` is likely a slip for.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    candidates
        .map(|candidate| (strsim::damerau_levenshtein(name, candidate), candidate))
        .filter(|&(distance, _)| distance <= (name.len() / 3).max(1))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}
