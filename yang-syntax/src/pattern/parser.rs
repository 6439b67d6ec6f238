//! Parses XML Schema's syntax (part 2, appendix F).

use super::tree::{CharSet, Expression};
use super::{PatternError, classes};

const MAX_LENGTH: usize = 1 << 16;
const MAX_DEPTH: usize = 40;
/// Bounds the automaton: the characters and sets there are once counted repeats are written out.
const MAX_POSITIONS: u64 = 1 << 18;
/// Bounds the memory of the tree, in which each `\w` holds some 800 ranges.
const MAX_RANGES: usize = 1 << 19;

type Result<T> = std::result::Result<T, PatternError>;

pub(super) fn parse(text: &str) -> Result<Expression> {
    if text.len() > MAX_LENGTH {
        return fault(MAX_LENGTH, "the pattern is too long");
    }
    let mut parser = Parser {
        text,
        at: 0,
        depth: 0,
        ranges: 0,
    };
    let whole = parser.alternatives()?;
    if parser.at < text.len() {
        return fault(parser.at, "`)` closes no group");
    }
    Ok(whole.expression)
}

fn fault<T>(offset: usize, reason: impl Into<String>) -> Result<T> {
    Err(PatternError {
        offset,
        reason: reason.into(),
    })
}

struct Part {
    expression: Expression,
    positions: u64,
}

enum Item {
    Char(char),
    Set(CharSet),
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    ranges: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.at += next.len_utf8();
        Some(next)
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        if found {
            self.at += expected.len();
        }
        found
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return fault(self.at, format!("nested more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn alternatives(&mut self) -> Result<Part> {
        let mut branches = Vec::new();
        let mut positions = 0;
        loop {
            let mut pieces = Vec::new();
            while !matches!(self.rest().bytes().next(), None | Some(b'|' | b')')) {
                let start = self.at;
                let piece = self.piece()?;
                positions += piece.positions;
                if positions > MAX_POSITIONS {
                    return fault(
                        start,
                        "the pattern repeats too much; use `length` for a size",
                    );
                }
                pieces.push(piece.expression);
            }
            branches.push(Expression::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Part {
                    expression: Expression::Alternatives(branches),
                    positions: positions.max(1),
                });
            }
            positions += 1;
        }
    }

    fn piece(&mut self) -> Result<Part> {
        let atom = self.atom()?;
        let Some((min, max)) = self.quantifier()? else {
            return Ok(atom);
        };
        // Laziness makes no difference to a match of the whole text.
        self.eat("?");
        Ok(Part {
            positions: atom.positions * u64::from(max.unwrap_or(min).max(1)),
            expression: Expression::Repeat {
                part: Box::new(atom.expression),
                min,
                max,
            },
        })
    }

    fn quantifier(&mut self) -> Result<Option<(u32, Option<u32>)>> {
        for (sign, bounds) in [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))] {
            if self.eat(sign) {
                return Ok(Some(bounds));
            }
        }
        let start = self.at;
        if !starts_with_count(self.rest()) {
            return Ok(None);
        }
        self.at += 1;
        // XML Schema has no `{,3}`, but vendors write it for `{0,3}`.
        let lacks_min = matches!(self.rest().as_bytes(), [b',', b'0'..=b'9', ..]);
        let min = if lacks_min { 0 } else { self.number()? };
        let max = if !self.eat(",") {
            Some(min)
        } else if self.rest().starts_with('}') {
            None
        } else {
            Some(self.number()?)
        };
        if !self.eat("}") {
            return fault(start, "`{` is not closed");
        }
        if max.is_some_and(|max| max < min) {
            return fault(start, "the upper bound of the repeat is below the lower");
        }
        Ok(Some((min, max)))
    }

    fn number(&mut self) -> Result<u32> {
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        match self.rest()[..digits].parse() {
            Ok(number) => {
                self.at += digits;
                Ok(number)
            }
            Err(_) if digits == 0 => fault(self.at, "expected a number"),
            Err(_) => fault(self.at, "the number is too large"),
        }
    }

    fn atom(&mut self) -> Result<Part> {
        let start = self.at;
        if self.rest().starts_with(['?', '*', '+']) || starts_with_count(self.rest()) {
            return fault(start, "the quantifier has nothing to repeat");
        }
        if self.eat("(") {
            return self.group(start);
        }
        let item = if self.eat("[") {
            Item::Set(self.class(start)?)
        } else if self.eat(".") {
            Item::Set(classes::wildcard())
        } else if self.eat("]") {
            return fault(start, "`]` closes no character class");
        } else {
            self.item()?
        };
        let expression = match item {
            Item::Char(one) => Expression::Set(CharSet::new([(one, one)])),
            Item::Set(set) => Expression::Set(set),
        };
        Ok(Part {
            expression,
            positions: 1,
        })
    }

    fn group(&mut self, start: usize) -> Result<Part> {
        if !self.eat("?:") && self.rest().starts_with('?') {
            return fault(
                start,
                "XML Schema patterns have no `(?` flags or look-around",
            );
        }
        let inner = self.nested(Self::alternatives)?;
        if !self.eat(")") {
            return fault(start, "`(` is not closed");
        }
        Ok(inner)
    }

    /// A character class, from just after its `[` at `start`.
    fn class(&mut self, start: usize) -> Result<CharSet> {
        let negate = self.eat("^");
        if self.rest().starts_with(']') {
            return fault(start, "the character class is empty");
        }
        let mut ranges = Vec::new();
        self.class_member(&mut ranges)?;
        while !self.rest().is_empty() && !self.at_class_end() {
            self.class_member(&mut ranges)?;
        }
        let mut set = CharSet::new(ranges);
        if negate {
            set = set.negated();
        }
        if self.eat("-[") {
            set = set.without(&self.nested(|parser| parser.class(parser.at - 1))?);
        }
        if !self.eat("]") {
            return fault(start, "`[` is not closed");
        }
        Ok(set)
    }

    fn at_class_end(&self) -> bool {
        self.rest().starts_with(']') || self.rest().starts_with("-[")
    }

    fn class_member(&mut self, ranges: &mut Vec<(char, char)>) -> Result<()> {
        let start = self.at;
        let first = match self.item()? {
            Item::Char(first) => first,
            Item::Set(set) => {
                ranges.extend(set.ranges());
                return Ok(());
            }
        };
        let hyphen = self.at;
        let mut last = first;
        if !self.at_class_end() && self.eat("-") {
            if self.at_class_end() {
                self.at = hyphen;
            } else if let Item::Char(end) = self.item()? {
                last = end;
            } else {
                // As in `[_-\d]`: a set cannot end a range, so the hyphen is itself.
                self.at = hyphen;
            }
        }
        if last < first {
            return fault(
                start,
                format!("the range {first:?} to {last:?} is backwards"),
            );
        }
        ranges.push((first, last));
        Ok(())
    }

    /// A plain character or an escape.
    fn item(&mut self) -> Result<Item> {
        let start = self.at;
        let item = match self.next() {
            Some('\\') => self.escape(start)?,
            Some(plain) => Item::Char(plain),
            None => return fault(start, "`[` is not closed"),
        };
        if let Item::Set(set) = &item {
            self.ranges += set.ranges().len();
            if self.ranges > MAX_RANGES {
                return fault(start, "the pattern has too many Unicode classes");
            }
        }
        Ok(item)
    }

    fn escape(&mut self, start: usize) -> Result<Item> {
        Ok(match self.next() {
            None => return fault(start, "`\\` ends the pattern"),
            Some('n') => Item::Char('\n'),
            Some('r') => Item::Char('\r'),
            Some('t') => Item::Char('\t'),
            Some('x') => Item::Char(self.code_point(start, 2)?),
            Some('u') => Item::Char(self.code_point(start, 4)?),
            Some('p') => Item::Set(self.property(start)?),
            Some('P') => Item::Set(self.property(start)?.negated()),
            Some(sign) if !sign.is_ascii_alphanumeric() => Item::Char(sign),
            Some(letter) => match classes::shorthand(letter) {
                Some(set) => Item::Set(set),
                None => {
                    return fault(start, format!("XML Schema patterns have no `\\{letter}`"));
                }
            },
        })
    }

    fn code_point(&mut self, start: usize, digits: usize) -> Result<char> {
        let found = (self.rest().get(..digits))
            .filter(|hex| hex.bytes().all(|digit| digit.is_ascii_hexdigit()))
            .and_then(|hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?));
        let Some(found) = found else {
            return fault(
                start,
                format!("expected a character as {digits} hex digits"),
            );
        };
        self.at += digits;
        Ok(found)
    }

    fn property(&mut self, start: usize) -> Result<CharSet> {
        let braced = self.rest().strip_prefix('{');
        let Some((name, _)) = braced.and_then(|inside| inside.split_once('}')) else {
            return fault(start, "expected a category or block in braces");
        };
        self.at += name.len() + 2;
        match classes::property(name) {
            Some(set) => Ok(set),
            None => fault(start, format!("`{name}` is no Unicode category or block")),
        }
    }
}

fn starts_with_count(text: &str) -> bool {
    matches!(text.as_bytes(), [b'{', b'0'..=b'9' | b',', ..])
}
