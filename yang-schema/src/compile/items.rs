//! Enums and bits (RFC 7950 9.6, 9.7), which are numbered and restricted by the same rules.

use std::rc::Rc;

use foldhash::HashMap;

use super::Compiler;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::schema::{Bit, Builtin, EnumItem, Status, Text, Type, TypeBase};

/// The items of a type by name, those that a feature turns off too.
pub type Declared<'a> = HashMap<&'a str, Item<'a>>;

#[derive(Clone)]
pub struct Item<'a> {
    statement: &'a Statement,
    number: i64,
    enabled: bool,
    description: Option<Text>,
    status: Status,
}

/// How enums and bits differ.
struct Rules {
    item: Keyword,
    number: Keyword,
    highest: i64,
}

const ENUMS: Rules = Rules {
    item: Keyword::Enum,
    number: Keyword::Value,
    highest: i32::MAX as i64,
};

const BITS: Rules = Rules {
    item: Keyword::Bit,
    number: Keyword::Position,
    highest: u32::MAX as i64,
};

impl<'a> Compiler<'a> {
    /// Reads the enums or bits of `statement`, if it has any. `declared` comes in as those of the
    /// base type, and goes out as those of this one.
    pub(super) fn compile_items(
        &mut self,
        statement: &'a Statement,
        ty: &mut Type,
        declared: &mut Rc<Declared<'a>>,
    ) {
        let rules = if ty.builtin == Builtin::Bits {
            BITS
        } else {
            ENUMS
        };
        if statement.find(rules.item).is_none() {
            return;
        }
        let mut items = match ty.base {
            TypeBase::Builtin(_) => self.number_items(statement, &rules),
            TypeBase::Typedef(_) => self.select_items(statement, &rules, declared),
        };
        let mut by_name = Declared::with_capacity_and_hasher(items.len(), Default::default());
        items.retain(|item| {
            let first = by_name
                .entry(item.statement.arg())
                .or_insert_with(|| item.clone());
            let is_first = first.statement.span == item.statement.span;
            if !is_first {
                let is_same = item.statement.says_the_same_as(first.statement);
                self.report_redefinition(
                    item.statement,
                    first.statement,
                    is_same.then_some(Reading::FirstCounts),
                );
            }
            is_first
        });
        *declared = Rc::new(by_name);
        let disabled = items.iter().filter(|item| !item.enabled);
        ty.disabled_names = disabled.map(|item| item.statement.text()).collect();
        let enabled = items.into_iter().filter(|item| item.enabled);
        if ty.builtin == Builtin::Bits {
            let bit = |item: Item| Bit {
                name: item.statement.text(),
                position: item.number as u32,
                description: item.description,
                status: item.status,
            };
            ty.bits = Some(enabled.map(bit).collect());
        } else {
            let enum_item = |item: Item| EnumItem {
                name: item.statement.text(),
                value: item.number as i32,
                description: item.description,
                status: item.status,
            };
            ty.enums = Some(enabled.map(enum_item).collect());
        }
    }

    fn number_items(&mut self, parent: &'a Statement, rules: &Rules) -> Vec<Item<'a>> {
        let what = rules.number.as_str();
        let mut items = Vec::new();
        let mut owners = HashMap::default();
        let (mut next, mut clashing) = (None, Vec::new());
        for statement in parent.all(rules.item) {
            let name = statement.arg();
            let number = written_number(statement, rules).or(next).unwrap_or(0);
            next = next.max(Some(number + 1));
            if number > rules.highest {
                self.report_no_number_left(statement, rules);
            } else if let Some(owner) = owners.insert(number, name)
                && owner != name
            {
                let message =
                    format!("`{name}` has the {what} {number}, which `{owner}` already has");
                self.report
                    .fault(statement.span, message, Reading::FreeNumber);
                clashing.push(items.len());
            }
            items.push(Item {
                statement,
                number,
                enabled: !self.is_disabled(statement),
                description: statement.text_of(Keyword::Description),
                status: statement.status(),
            });
        }
        for (index, number) in clashing.into_iter().zip(next.unwrap_or(0)..) {
            items[index].number = number;
            if number > rules.highest {
                self.report_no_number_left(items[index].statement, rules);
            }
        }
        items
    }

    fn report_no_number_left(&mut self, item: &Statement, rules: &Rules) {
        let (name, what, highest) = (item.arg(), rules.number.as_str(), rules.highest);
        self.report.error(
            item.span,
            format!("`{name}` needs a `{what}`: none is left after {highest}"),
        );
    }

    fn select_items(
        &mut self,
        parent: &'a Statement,
        rules: &Rules,
        base: &Declared<'a>,
    ) -> Vec<Item<'a>> {
        let mut items = Vec::new();
        for statement in parent.all(rules.item) {
            let name = statement.arg();
            let Some(inherited) = base.get(name) else {
                let message = format!("the base type has no {} `{name}`", rules.item.as_str());
                (self
                    .report
                    .fault(statement.span, message, Reading::WithinBase))
                .suggest(name, base.keys().copied());
                continue;
            };
            let number = inherited.number;
            if let Some(written) = written_number(statement, rules).filter(|&n| n != number) {
                let what = rules.number.as_str();
                let message =
                    format!("`{name}` has the {what} {number} in the base type, not {written}");
                self.report
                    .fault(statement.span, message, Reading::FirstCounts);
            }
            items.push(Item {
                statement,
                number,
                enabled: inherited.enabled && !self.is_disabled(statement),
                description: (statement.text_of(Keyword::Description))
                    .or(inherited.description.clone()),
                status: statement.status().max(inherited.status),
            });
        }
        items
    }
}

/// Whether `name` is declared, and no feature turns it off.
pub fn has(declared: &Declared, name: &str) -> bool {
    declared.get(name).is_some_and(|item| item.enabled)
}

/// The value or position of `name`.
pub fn number(declared: &Declared, name: &str) -> Option<i64> {
    declared.get(name).map(|item| item.number)
}

fn written_number(item: &Statement, rules: &Rules) -> Option<i64> {
    item.find(rules.number)?.arg().parse().ok()
}
