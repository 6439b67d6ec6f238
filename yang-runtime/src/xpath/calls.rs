//! The functions of XPath 1.0 section 4 and RFC 7950 section 10.

use std::borrow::Cow;

use yang_syntax::xpath::Function as F;

use super::lower::pattern;
use super::nodes::{Ids, Nodes};
use super::strings::{normalize_space, round, substring, translate};
use super::term::Term;
use super::typed::{annotation_name, enum_value_of, has_bit, identity_of};
use super::{Data, Env, Focus, Id, Object, Tree, fault};
use crate::Result;

/// What it costs, in units of work, to compile a pattern that came from the data.
const PATTERN_COST: usize = 50_000;

impl<'a> Tree<'a> {
    /// The number of `arguments` has been checked.
    pub(super) fn call<'t>(
        &mut self,
        env: &Env,
        focus: Focus,
        function: F,
        arguments: &'t [Term],
    ) -> Result<Object<'t>>
    where
        'a: 't,
    {
        use Object::{Boolean, Number, Text};
        Ok(match function {
            F::Last => Number(focus.size as f64),
            F::Position => Number(focus.position as f64),
            F::Count => Number(self.nodes(env, focus, &arguments[0])?.len() as f64),
            F::Current => Object::Nodes(Nodes::one(env.current)),
            // Data trees have neither IDs nor `xml:lang`.
            F::Id => Object::Nodes(Nodes::Own(Ids::new())),
            F::Lang | F::False => Boolean(false),
            F::True => Boolean(true),
            F::Boolean | F::Not => {
                Boolean(self.boolean(env, focus, &arguments[0])? == (function == F::Boolean))
            }
            F::Number | F::Floor | F::Ceiling | F::Round | F::Sum | F::EnumValue => {
                Number(self.numeric(env, focus, function, arguments.first())?)
            }
            F::LocalName | F::NamespaceUri | F::Name => {
                let node = self.first(env, focus, arguments.first())?;
                Text(
                    node.and_then(|id| self.name_part(env, id, function))
                        .unwrap_or_default(),
                )
            }
            F::Deref => Object::Nodes(match self.first(env, focus, arguments.first())? {
                Some(id) => self.targets(id)?,
                None => Nodes::Own(Ids::new()),
            }),
            F::DerivedFrom | F::DerivedFromOrSelf => {
                let nodes = self.nodes(env, focus, &arguments[0])?;
                let base = self.text(env, focus, &arguments[1])?;
                self.spend(nodes.len())?;
                Boolean(self.derived_from(env, &nodes, &base, function == F::DerivedFromOrSelf))
            }
            F::BitIsSet => {
                let node = self.first(env, focus, arguments.first())?;
                let bit = self.text(env, focus, &arguments[1])?;
                Boolean(
                    node.and_then(|id| self.scalar(id))
                        .is_some_and(|scalar| has_bit(scalar, &bit)),
                )
            }
            _ => self.on_strings(env, focus, function, arguments)?,
        })
    }

    /// The first node of an argument, or else the context node.
    fn first(&mut self, env: &Env, focus: Focus, argument: Option<&Term>) -> Result<Option<Id>> {
        match argument {
            Some(nodes) => Ok(self.nodes(env, focus, nodes)?.first().copied()),
            None => Ok(Some(focus.node)),
        }
    }

    fn numeric(
        &mut self,
        env: &Env,
        focus: Focus,
        function: F,
        argument: Option<&Term>,
    ) -> Result<f64> {
        let Some(argument) = argument else {
            return self.number_value(env, focus.node);
        };
        Ok(match function {
            F::Floor => self.number(env, focus, argument)?.floor(),
            F::Ceiling => self.number(env, focus, argument)?.ceil(),
            F::Round => round(self.number(env, focus, argument)?),
            F::EnumValue => {
                let node = self.first(env, focus, Some(argument))?;
                node.and_then(|id| enum_value_of(self.scalar(id)?))
                    .map_or(f64::NAN, |value| value as f64)
            }
            F::Sum => {
                let nodes = self.nodes(env, focus, argument)?;
                let memo = match &nodes {
                    Nodes::Shared(found) => Some(&found.sum),
                    Nodes::Own(_) => None,
                };
                if let Some(&sum) = memo.and_then(|memo| memo.get()) {
                    return Ok(sum);
                }
                let sum = nodes.iter().try_fold(0.0, |sum, &id| {
                    self.number_value(env, id).map(|next| sum + next)
                })?;
                memo.map_or(sum, |memo| *memo.get_or_init(|| sum))
            }
            _ => self.number(env, focus, argument)?,
        })
    }

    fn on_strings<'t>(
        &mut self,
        env: &Env,
        focus: Focus,
        function: F,
        arguments: &'t [Term],
    ) -> Result<Object<'t>>
    where
        'a: 't,
    {
        use Object::{Boolean, Number, Text};
        let text = match arguments.first() {
            Some(first) => self.text(env, focus, first)?,
            None => self.string_value(env, focus.node)?,
        };
        let mut argument = |index: usize| self.text(env, focus, &arguments[index]);
        let made = match function {
            F::StringLength => return Ok(Number(text.chars().count() as f64)),
            F::StartsWith => return Ok(Boolean(text.starts_with(&*argument(1)?))),
            F::Contains => return Ok(Boolean(text.contains(&*argument(1)?))),
            F::ReMatch => {
                let pattern = pattern(&argument(1)?).map_err(fault)?;
                self.spend(PATTERN_COST)?;
                return Ok(Boolean(pattern.is_match(&text)));
            }
            F::Concat => [Ok(text)]
                .into_iter()
                .chain((1..arguments.len()).map(argument))
                .collect::<Result<String>>()?,
            F::SubstringBefore => text
                .split_once(&*argument(1)?)
                .unwrap_or_default()
                .0
                .to_owned(),
            F::SubstringAfter => text
                .split_once(&*argument(1)?)
                .unwrap_or_default()
                .1
                .to_owned(),
            F::NormalizeSpace => normalize_space(&text),
            F::Translate => translate(&text, &argument(1)?, &argument(2)?),
            F::Substring => {
                let start = self.number(env, focus, &arguments[1])?;
                let length = arguments
                    .get(2)
                    .map(|length| self.number(env, focus, length));
                substring(&text, start, length.transpose()?)
            }
            _ => return Ok(Text(text)),
        };
        Ok(Text(made.into()))
    }

    fn name_part(&self, env: &Env, id: Id, function: F) -> Option<Cow<'a, str>> {
        let item = &self.items[id];
        let (module, namespace, local) = match (&item.data, item.name) {
            (&Data::Attribute(annotation), _) => {
                let (module, local) = annotation_name(annotation);
                let known = self.scope.module(module);
                (module, known.map_or("", |known| known.namespace), local)
            }
            (_, name) => name.map(|(module, local)| (module.name, module.namespace, local))?,
        };
        Some(match function {
            F::LocalName => local.into(),
            F::NamespaceUri => namespace.into(),
            _ => format!("{}:{local}", env.prefixes.prefix(module)).into(),
        })
    }

    fn derived_from(&mut self, env: &Env, nodes: &[Id], base: &str, or_self: bool) -> bool {
        let (base_module, base_name) = env.prefixes.identity(base);
        let mut is_unknown = false;
        let is_derived = nodes
            .iter()
            .filter_map(|&id| identity_of(self.scalar(id)?))
            .any(|(module, name)| {
                let base_module = base_module.unwrap_or(module);
                if (module, name) == (base_module, base_name) {
                    return or_self;
                }
                let identity = compact_str::format_compact!("{module}:{name}");
                let base = compact_str::format_compact!("{base_module}:{base_name}");
                is_unknown |= self.scope.module(module).is_none();
                self.scope.is_derived(&identity, &base)
            });
        self.uncertain |= is_unknown && !is_derived;
        is_derived
    }
}
