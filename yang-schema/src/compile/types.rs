//! `type` statements (RFC 7950 section 9).

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;
use yang_syntax::pattern;

use super::items::Declared;
use super::leafref_path::LeafrefPath;
use super::{Compiler, intervals};
use crate::limits;
use crate::parse::{Keyword, Statement};
use crate::reading::Reading;
use crate::report::Report;
use crate::schema::{Builtin, ErrorInfo, Intervals, Pattern, Span, Status, Text};
use crate::schema::{Type, TypeBase, TypeId, TypedefId};

/// What the compiler knows of types beyond the schema. A faulty type or typedef has no id.
#[derive(Default)]
pub struct Types<'a> {
    ids: HashMap<Span, TypeId>,
    /// The types of statements without substatements, by what they name and how they spell it.
    plain: HashMap<(TypeBase, &'a str), TypeId>,
    facts: Vec<Facts<'a>>,
    pub typedefs: HashMap<Span, TypedefId>,
    /// By typedef, its own or its inherited `default`.
    pub typedef_defaults: Vec<Option<&'a Statement>>,
    /// The `path` statements that stand in a typedef.
    pub typedef_paths: HashSet<Span>,
}

/// What a type has through all the typedefs and unions that it is made of.
#[derive(Default, Clone)]
pub struct Facts<'a> {
    /// The leafrefs in it, through typedefs and unions.
    pub leafrefs: Rc<[(TypeId, Rc<LeafrefPath<'a>>)]>,
    /// The enums or bits that a restriction may choose from.
    pub items: Rc<Declared<'a>>,
    /// The length of the longest chain of typedefs and unions in it.
    pub depth: usize,
    /// The number of built-in types that it comes down to.
    pub members: usize,
    /// Whether the statement itself names a typedef that is not current.
    pub names_deprecated: bool,
}

impl<'a> Types<'a> {
    pub fn of(&self, statement: &Statement) -> Option<TypeId> {
        self.ids.get(&statement.span).copied()
    }

    pub fn facts(&self, ty: TypeId) -> &Facts<'a> {
        &self.facts[ty.index()]
    }
}

impl<'a> Compiler<'a> {
    /// Compiles a `type` whose typedefs are compiled. That of a typedef or an annotation is not
    /// shared, since it identifies the definition.
    pub(super) fn compile_type(
        &mut self,
        statement: &'a Statement,
        parent: Keyword,
    ) -> Option<TypeId> {
        let base = match Builtin::from_name(statement.arg()) {
            Some(builtin) => TypeBase::Builtin(builtin),
            None => {
                let typedef = self.referents.get(&statement.span)?;
                TypeBase::Typedef(*self.types.typedefs.get(&typedef.span)?)
            }
        };
        let is_named = matches!(parent, Keyword::Typedef | Keyword::Annotation);
        let key = (statement.children.is_empty() && !is_named).then(|| (base, statement.arg()));
        let id = match key.and_then(|key| self.types.plain.get(&key)) {
            Some(&id) => id,
            None => {
                let id = self.new_type(statement, base)?;
                self.types.plain.extend(key.map(|key| (key, id)));
                id
            }
        };
        self.types.ids.insert(statement.span, id);
        Some(id)
    }

    fn new_type(&mut self, statement: &'a Statement, base: TypeBase) -> Option<TypeId> {
        let (builtin, mut facts, parent) = match base {
            TypeBase::Builtin(builtin) => (builtin, Facts::default(), None),
            TypeBase::Typedef(typedef) => {
                let parent = self.schema[typedef].ty;
                let facts = Facts {
                    names_deprecated: self.schema[typedef].status != Status::Current,
                    ..self.types.facts(parent).clone()
                };
                (self.schema[parent].builtin, facts, Some(parent))
            }
        };
        let mut ty = Type::new(base, statement.text(), builtin, statement.span);
        self.check_restrictions(statement, &ty)?;
        if parent.is_none() {
            self.specify(statement, &mut ty, &mut facts)?;
        }
        self.restrict(statement, &mut ty, parent)?;
        self.compile_items(statement, &mut ty, &mut facts.items);
        facts.depth += 1;
        facts.members = facts.members.max(1);
        self.check_type_size(statement.span, facts.depth, facts.members)?;
        let id = TypeId::new(self.schema.types.len());
        self.schema.types.push(ty);
        self.types.facts.push(facts);
        Some(id)
    }

    pub(super) fn check_type_size(
        &mut self,
        span: Span,
        depth: usize,
        members: usize,
    ) -> Option<()> {
        let message = if depth > limits::NESTING {
            format!(
                "typedefs, unions and leafrefs are nested more than {} deep",
                limits::NESTING
            )
        } else if members > limits::UNION_MEMBERS {
            format!(
                "the union expands to more than {} members",
                limits::UNION_MEMBERS
            )
        } else {
            return Some(());
        };
        self.report.error(span, message);
        None
    }

    /// Refuses substatements that the type does not take, and asks for those that it needs.
    fn check_restrictions(&mut self, statement: &Statement, ty: &Type) -> Option<()> {
        let (builtin, name) = (ty.builtin, ty.builtin.name());
        let is_derived = matches!(ty.base, TypeBase::Typedef(_));
        let yang_1_1 = self.is_yang_1_1(statement);
        let needed = defining_keyword(builtin);
        let mut sound = true;
        for child in statement
            .children
            .iter()
            .filter(|s| s.keyword != Keyword::Prefixed)
        {
            let word = child.keyword_text();
            let needs_1_1 = || format!("restricting {name} with `{word}` needs `yang-version 1.1`");
            let does_not_apply = || format!("`{word}` does not apply to {name}");
            let (message, reading) = match (child.keyword, builtin) {
                (Keyword::Range, _) if builtin.bounds().is_some() => continue,
                (Keyword::Length, Builtin::String | Builtin::Binary)
                | (Keyword::Pattern, Builtin::String)
                | (Keyword::RequireInstance, Builtin::InstanceIdentifier) => continue,
                (Keyword::RequireInstance, Builtin::Leafref) if yang_1_1 => continue,
                (Keyword::RequireInstance, Builtin::Leafref) => {
                    (needs_1_1(), Some(Reading::AsYang11))
                }
                (Keyword::RequireInstance, _) => (
                    does_not_apply(),
                    (!child.is_true()).then_some(Reading::Ignored),
                ),
                _ if Some(child.keyword) != needed => (does_not_apply(), None),
                _ if !is_derived => continue,
                (Keyword::Enum | Keyword::Bit, _) if yang_1_1 => continue,
                (Keyword::Enum | Keyword::Bit, _) => (needs_1_1(), Some(Reading::AsYang11)),
                _ => {
                    let inherited = match ty.base {
                        TypeBase::Typedef(typedef) => {
                            self.schema.fraction_digits(self.schema[typedef].ty)
                        }
                        TypeBase::Builtin(_) => None,
                    };
                    let is_repeat = inherited.is_some() && inherited == child.arg().parse().ok();
                    let message = format!(
                        "`{word}` can be given only on the built-in {name}, not on a typedef"
                    );
                    (message, is_repeat.then_some(Reading::Ignored))
                }
            };
            self.report.fault(child.span, message, reading);
            sound &= reading.is_some();
        }
        if let Some(needed) = needed.filter(|&k| !is_derived && statement.find(k).is_none()) {
            let message = format!("the type {name} needs `{}`", needed.as_str());
            self.report.error(statement.span, message);
            sound = false;
        }
        sound.then_some(())
    }

    /// Reads what only a built-in type is given.
    fn specify(
        &mut self,
        statement: &'a Statement,
        ty: &mut Type,
        facts: &mut Facts<'a>,
    ) -> Option<()> {
        match ty.builtin {
            Builtin::Decimal64 => {
                ty.fraction_digits = statement.find(Keyword::FractionDigits)?.arg().parse().ok();
            }
            Builtin::Identityref => {
                for base in statement.all(Keyword::Base) {
                    let definition = self.find_identity(base)?;
                    ty.bases.push(self.identities[&definition.span]);
                }
            }
            Builtin::Leafref => {
                let path = statement.find(Keyword::Path)?;
                let parsed = Rc::new(self.compile_leafref_path(path)?);
                ty.path = Some(Box::new(self.xpath_text(path)));
                facts.leafrefs = Rc::new([(TypeId::new(self.schema.types.len()), parsed)]);
            }
            Builtin::Union => self.specify_union(statement, ty, facts)?,
            _ => {}
        }
        Some(())
    }

    fn specify_union(
        &mut self,
        statement: &'a Statement,
        ty: &mut Type,
        facts: &mut Facts<'a>,
    ) -> Option<()> {
        let members: Vec<_> = statement
            .all(Keyword::Type)
            .map(|member| self.compile_type(member, Keyword::Type))
            .collect();
        ty.members = members.into_iter().collect::<Option<_>>()?;
        let mut leafrefs = Vec::new();
        for (&member, written) in ty.members.iter().zip(statement.all(Keyword::Type)) {
            let builtin = self.schema[member].builtin;
            if matches!(builtin, Builtin::Empty | Builtin::Leafref) && !self.is_yang_1_1(statement)
            {
                let message = format!("{} in a union needs `yang-version 1.1`", builtin.name());
                self.report.warning(written.span, message);
            }
            let inner = self.types.facts(member);
            facts.depth = facts.depth.max(inner.depth);
            facts.names_deprecated |= inner.names_deprecated;
            facts.members += inner.members;
            leafrefs.extend(inner.leafrefs.iter().cloned());
            self.check_type_size(statement.span, facts.depth, facts.members)?;
        }
        leafrefs.order_by(|leafref| leafref.0);
        leafrefs.dedup_by_key(|leafref| leafref.0);
        facts.leafrefs = leafrefs.into();
        Some(())
    }

    fn restrict(
        &mut self,
        statement: &Statement,
        ty: &mut Type,
        parent: Option<TypeId>,
    ) -> Option<()> {
        if let Some(range) = statement.find(Keyword::Range) {
            let digits = ty
                .fraction_digits
                .or_else(|| self.schema.fraction_digits(parent?));
            let widest = [ty.builtin.bounds()?];
            let inherited = parent.and_then(|parent| self.schema.range(parent));
            let base = inherited.map_or(&widest[..], |base| &base.parts);
            ty.range = compile_intervals(range, base, digits.unwrap_or(0), &mut self.report);
        }
        if let Some(length) = statement.find(Keyword::Length) {
            let widest = [(0, u64::MAX.into())];
            let inherited = parent.and_then(|parent| self.schema.length(parent));
            let base = inherited.map_or(&widest[..], |base| &base.parts);
            ty.length = compile_intervals(length, base, 0, &mut self.report);
        }
        let patterns = statement.all(Keyword::Pattern);
        ty.patterns = patterns
            .filter_map(|pattern| self.compile_pattern(pattern))
            .collect();
        ty.require_instance = statement
            .find(Keyword::RequireInstance)
            .map(Statement::is_true);
        Some(())
    }

    fn compile_pattern(&mut self, statement: &Statement) -> Option<Pattern> {
        let mut text = statement.text();
        if self.settings.pattern_anchors {
            text = Text::from(pattern::strip_anchors(&text));
        } else if looks_anchored(&text) {
            self.report
                .warning(
                    statement.span,
                    "in a pattern, `^` and `$` are ordinary characters",
                )
                .help(ANCHORS_HELP);
        }
        if !self.patterns.contains_key(&text) {
            match pattern::Pattern::new(&text) {
                Ok(compiled) => self.patterns.insert(text.clone(), compiled),
                Err(error) => {
                    self.report
                        .error(statement.span, format!("bad pattern: {error}"));
                    return None;
                }
            };
        }
        Some(Pattern {
            text,
            invert: statement.find(Keyword::Modifier).is_some(),
            error: error_info(statement),
        })
    }
}

fn compile_intervals(
    statement: &Statement,
    base: &[(i128, i128)],
    digits: u8,
    report: &mut Report,
) -> Option<Box<Intervals>> {
    let mut complain = |why: String, reading| {
        let message = format!("bad {}: {why}", statement.keyword_text());
        report.fault(statement.span, message, reading);
    };
    match intervals::parse(statement.arg(), base, digits) {
        Ok((parts, fault)) => {
            if let Some(why) = fault {
                complain(why, Some(Reading::WithinBase));
            }
            Some(Box::new(Intervals {
                parts,
                error: error_info(statement),
            }))
        }
        Err(why) => {
            complain(why, None);
            None
        }
    }
}

const ANCHORS_HELP: &str = "a pattern always matches the whole value; if anchors are meant, turn on the option for pattern anchors";

pub fn looks_anchored(pattern: &str) -> bool {
    pattern.starts_with('^') || (pattern.ends_with('$') && !pattern.ends_with("\\$"))
}

/// The substatement without which a built-in type means nothing.
fn defining_keyword(builtin: Builtin) -> Option<Keyword> {
    match builtin {
        Builtin::Bits => Some(Keyword::Bit),
        Builtin::Decimal64 => Some(Keyword::FractionDigits),
        Builtin::Enumeration => Some(Keyword::Enum),
        Builtin::Identityref => Some(Keyword::Base),
        Builtin::Leafref => Some(Keyword::Path),
        Builtin::Union => Some(Keyword::Type),
        _ => None,
    }
}

pub fn error_info(constraint: &Statement) -> ErrorInfo {
    ErrorInfo {
        message: constraint.text_of(Keyword::ErrorMessage),
        app_tag: constraint.text_of(Keyword::ErrorAppTag),
    }
}
