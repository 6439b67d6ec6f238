//! What a module says about other modules, read without parsing its definitions.

use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::parse::{self, Keyword, Statement, Texts, split_prefix};
use crate::schema::{FileId, Text};

/// The module and the name of each step of a schema node path.
pub type NodePath = Vec<(Text, Text)>;

/// The header of a module, and its links to other modules.
#[derive(Debug, Default, Clone)]
pub struct Outline {
    /// The name.
    pub name: Text,
    /// The newest `revision`.
    pub revision: Option<Text>,
    /// The XML namespace.
    pub namespace: Option<Text>,
    /// The modules that it imports.
    pub imports: BTreeSet<Text>,
    /// Each module that it imports and each submodule, with the revision that is asked for.
    pub needs: Vec<(Text, Option<Text>)>,
    /// The targets of its top-level augments.
    pub augments: Vec<NodePath>,
    /// The targets of its deviations.
    pub deviations: Vec<NodePath>,
    /// The modules of the bases of its identities.
    pub derives_from: BTreeSet<Text>,
    pub(super) belongs_to: Option<Text>,
    /// Each submodule, and the revision that is asked for.
    pub(super) includes: Vec<(Text, Option<Text>)>,
    /// Whether a deviation gives a type, which may be a leafref into any import.
    pub(super) replaces_types: bool,
}

impl Outline {
    /// `None` if the text is not a module or a submodule.
    pub fn skim(text: &str) -> Option<Outline> {
        let root = parse::parse(&without_bodies(text), FileId::new(0), &mut Texts::default())
            .ok()?
            .root;
        let links = root.all(Keyword::Import).chain([root.owner()]);
        let modules: HashMap<Option<&str>, Text> = links
            .filter_map(|link| Some((Some(link.find(Keyword::Prefix)?.arg()), link.text())))
            .chain([(None, root.owner().text())])
            .collect();
        let resolve = |step: &str| {
            let (prefix, name) = split_prefix(step.trim_ascii());
            Some((modules.get(&prefix)?.clone(), Text::from(name)))
        };
        let path = |statement: &Statement| {
            let steps = statement
                .arg()
                .split('/')
                .filter(|step| !step.trim_ascii().is_empty());
            steps.map(resolve).collect()
        };
        let augments = root.children.iter().filter(|child| {
            matches!(
                split_prefix(child.keyword_text()),
                (None, "augment") | (Some(_), "augment-structure")
            )
        });
        let bases = root
            .all(Keyword::Identity)
            .flat_map(|identity| identity.all(Keyword::Base));
        let mut deviates = root
            .all(Keyword::Deviation)
            .flat_map(|deviation| &deviation.children);
        let include =
            |include: &Statement| (include.text(), include.text_of(Keyword::RevisionDate));
        Some(Outline {
            namespace: root.text_of(Keyword::Namespace),
            imports: root.all(Keyword::Import).map(Statement::text).collect(),
            needs: (root.all(Keyword::Import).chain(root.all(Keyword::Include)))
                .map(include)
                .collect(),
            augments: augments.filter_map(path).collect(),
            deviations: root.all(Keyword::Deviation).filter_map(path).collect(),
            derives_from: bases
                .filter_map(|base| Some(resolve(base.arg())?.0))
                .collect(),
            includes: root.all(Keyword::Include).map(include).collect(),
            replaces_types: deviates.any(|deviate| deviate.find(Keyword::Type).is_some()),
            ..Outline::header(&root)
        })
    }

    /// Only what tells one file from another.
    pub(super) fn header(root: &Statement) -> Outline {
        Outline {
            name: root.text(),
            revision: root.revision(),
            belongs_to: root.text_of(Keyword::BelongsTo),
            ..Outline::default()
        }
    }

    /// Adds the links of a submodule.
    pub(super) fn include(&mut self, submodule: &Outline) {
        self.imports.extend(submodule.imports.iter().cloned());
        self.augments.extend_from_slice(&submodule.augments);
        self.deviations.extend_from_slice(&submodule.deviations);
        self.derives_from
            .extend(submodule.derives_from.iter().cloned());
        self.includes.extend_from_slice(&submodule.includes);
        self.replaces_types |= submodule.replaces_types;
    }

    /// Whether it augments or deviates a node of `module`, or one below such a node.
    pub fn changes(&self, module: &str) -> bool {
        let mut steps = self.augments.iter().chain(&self.deviations).flatten();
        steps.any(|step| *step.0 == *module)
    }
}

/// The text with nothing between the braces of the top-level statements that an outline does not
/// look into. Finding those braces takes a small part of the time that parsing would.
fn without_bodies(text: &str) -> String {
    const KEPT: [&str; 5] = ["belongs-to", "deviation", "identity", "import", "include"];
    let bytes = text.as_bytes();
    let after = |end: &str, from: usize| {
        text[from..]
            .find(end)
            .map_or(text.len(), |at| from + at + end.len())
    };
    let (mut short, mut copied) = (String::new(), Some(0));
    let (mut at, mut depth, mut statement) = (0, 0, None);
    while let Some(rest) = bytes.get(at..) {
        // In a body that is dropped, only braces, strings and comments matter.
        let matters =
            |byte: &u8| copied.is_some() || matches!(byte, b'{' | b'}' | b'"' | b'\'' | b'/');
        let Some(skipped) = rest.iter().position(matters) else {
            break;
        };
        let byte = rest[skipped];
        at += skipped + 1;
        match (byte, bytes.get(at)) {
            (b' ' | b'\n' | b'\t', _) => {}
            (b'/', Some(b'/')) => at = after("\n", at),
            (b'/', Some(b'*')) => at = after("*/", at + 1),
            (b'\'', _) => at = after("'", at),
            (b'"', _) => {
                while let Some(found) = bytes
                    .get(at..)
                    .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
                {
                    at += found + 1;
                    if bytes[at - 1] == b'"' {
                        break;
                    }
                    at += 1;
                }
            }
            (b'{', _) => {
                let start = statement.take().unwrap_or(at);
                depth += 1;
                if depth == 2
                    && !KEPT
                        .iter()
                        .any(|word| bytes[start..].starts_with(word.as_bytes()))
                {
                    short.extend(copied.take().map(|from| &text[from..at]));
                }
            }
            (b'}', _) => {
                (depth, statement) = (depth - 1, None);
                copied = copied.or((depth == 1).then_some(at - 1));
            }
            (b';', _) => statement = None,
            _ => statement = statement.or(Some(at - 1)),
        }
    }
    short.extend(copied.map(|from| &text[from..]));
    short
}
