//! Tree diagrams (RFC 8340).

use foldhash::{HashMap, HashSet};
use yang_syntax::Order;

use crate::parse::split_prefix;
use crate::schema::{Augment, ModuleId, Node, NodeId, NodeKind, Schema, Status};

/// The diagram of each of `modules`. An augment has a section of its own only if its target is in
/// none of them. Otherwise its nodes show in place, in the order of `modules`.
pub fn tree(schema: &Schema, modules: &[ModuleId]) -> String {
    let positions: HashMap<ModuleId, usize> = modules.iter().copied().zip(0..).collect();
    let diagrams = modules.iter().map(|&module| {
        let mut printer = Printer {
            schema,
            positions: &positions,
            module,
            section_parent: None,
            text: format!("module: {}\n", schema[module].name),
        };
        printer.sections();
        printer.text
    });
    // Among several modules, one that has only its heading to show is left out.
    let diagrams = diagrams.filter(|text| modules.len() == 1 || text.lines().nth(1).is_some());
    diagrams.collect::<Vec<_>>().join("\n")
}

struct Printer<'s> {
    schema: &'s Schema,
    /// The place of each module in the output.
    positions: &'s HashMap<ModuleId, usize>,
    module: ModuleId,
    /// The parent of the nodes that the current section starts with.
    section_parent: Option<NodeId>,
    text: String,
}

impl Printer<'_> {
    fn sections(&mut self) {
        let (schema, positions) = (self.schema, self.positions);
        let module = &schema[self.module];
        let select = |wanted: &dyn Fn(NodeKind) -> bool| -> Vec<NodeId> {
            let children = module.children.iter().copied();
            children.filter(|&id| wanted(schema[id].kind)).collect()
        };
        let named = |kind: NodeKind| {
            let heading = move |id: NodeId| format!("{} {}", kind.keyword(), schema[id].name);
            let nodes = select(&|other| other == kind).into_iter();
            nodes.map(move |id| (heading(id), &schema[id].children[..]))
        };
        let augments = |of_structures: bool| {
            let keyword = if of_structures {
                "augment-structure"
            } else {
                "augment"
            };
            let is_listed = move |augment: &&Augment| {
                let top = schema
                    .ancestors(augment.target)
                    .last()
                    .unwrap_or(augment.target);
                !positions.contains_key(&schema[augment.target].module)
                    && (schema[top].kind == NodeKind::Structure) == of_structures
            };
            let listed = module.augments.iter().filter(is_listed);
            listed.map(move |a| (format!("{keyword} {}", one_line(&a.path)), &a.nodes[..]))
        };

        self.siblings(
            &select(&|kind| kind.is_data() || kind == NodeKind::Choice),
            "  ",
            None,
        );
        self.section(augments(false));
        for (heading, kind) in [
            ("rpcs", NodeKind::Rpc),
            ("notifications", NodeKind::Notification),
        ] {
            let nodes = select(&|other| other == kind);
            self.section((!nodes.is_empty()).then(|| (heading.to_owned(), &nodes[..])));
        }
        self.section(named(NodeKind::YangData));
        self.section(named(NodeKind::Structure));
        self.section(augments(true));
    }

    fn section<'n>(&mut self, parts: impl IntoIterator<Item = (String, &'n [NodeId])>) {
        for (index, (heading, nodes)) in parts.into_iter().enumerate() {
            let gap = if index == 0 { "\n" } else { "" };
            self.text.push_str(&format!("{gap}  {heading}:\n"));
            self.section_parent = nodes.first().and_then(|&first| self.schema[first].parent);
            self.siblings(nodes, "    ", None);
        }
    }

    /// Prints `nodes` with their types in one column. Within a choice, `width` is the column that
    /// the nodes around it have set.
    fn siblings(&mut self, nodes: &[NodeId], indent: &str, width: Option<usize>) {
        let schema = self.schema;
        let width = width.unwrap_or_else(|| self.width(nodes));
        let is_void = |node: &Node| {
            matches!(node.kind, NodeKind::Input | NodeKind::Output) && node.children.is_empty()
        };
        let mut shown: Vec<NodeId> = nodes
            .iter()
            .copied()
            .filter(|&id| !is_void(&schema[id]))
            .collect();
        let position = |node: &Node| {
            self.positions
                .get(&node.module)
                .copied()
                .unwrap_or(usize::MAX)
        };
        shown.order_by(|&id| schema[id].augmenting.then(|| position(&schema[id])));
        let mut shown = shown.into_iter().peekable();
        while let Some(id) = shown.next() {
            let line = self.line(id, width);
            self.text.extend([indent, &line, "\n"]);
            let bar = if shown.peek().is_some() { '|' } else { ' ' };
            let inherited = schema[id]
                .kind
                .is_choice_or_case()
                .then(|| width.saturating_sub(3));
            self.siblings(&schema[id].children, &format!("{indent}{bar}  "), inherited);
        }
    }

    fn width(&self, nodes: &[NodeId]) -> usize {
        let width = |&id: &NodeId| match &self.schema[id] {
            node if node.kind.is_choice_or_case() => 3 + self.width(&node.children),
            node => self.name(node).len(),
        };
        nodes.iter().map(width).max().unwrap_or(0)
    }

    fn name(&self, node: &Node) -> String {
        match node.module == self.module {
            true => node.name.to_string(),
            false => format!("{}:{}", self.schema[node.module].prefix, node.name),
        }
    }

    fn line(&self, id: NodeId, width: usize) -> String {
        let node = &self.schema[id];
        let (name, flags) = (self.name(node), self.flags(id));
        let is_key = node
            .parent
            .is_some_and(|list| self.schema[list].keys.contains(&id));
        let optional = if node.mandatory || is_key { "" } else { "?" };
        let typed = |marker: &str, ty: &str| {
            format!("{flags} {:<1$}   {ty}", name.clone() + marker, width + 1)
        };
        let body = match node.kind {
            NodeKind::Case => format!(":({name})"),
            NodeKind::Choice => format!("{flags} ({name}){optional}"),
            NodeKind::List => {
                let keys: Vec<&str> = node
                    .keys
                    .iter()
                    .map(|&key| &*self.schema[key].name)
                    .collect();
                format!("{flags} {name}* [{}]", keys.join(" "))
            }
            NodeKind::Leaf => typed(optional, &self.type_name(node)),
            NodeKind::LeafList => typed("*", &self.type_name(node)),
            NodeKind::AnyData => typed(optional, "<anydata>"),
            NodeKind::AnyXml => typed(optional, "<anyxml>"),
            _ if node.presence.is_some() => format!("{flags} {name}!"),
            _ => format!("{flags} {name}"),
        };
        let status = match node.status {
            Status::Current => '+',
            Status::Deprecated => 'x',
            Status::Obsolete => 'o',
        };
        format!("{status}--{body}{}", features(node))
    }

    fn flags(&self, id: NodeId) -> &'static str {
        let node = &self.schema[id];
        match (node.kind, node.config) {
            (NodeKind::Rpc | NodeKind::Action, _) => "-x",
            (NodeKind::Notification, _) => "-n",
            _ if node.mount_point.is_some() => "mp",
            (_, Some(true)) => "rw",
            (_, Some(false)) => "ro",
            (_, None) => self.message_flags(id).unwrap_or(""),
        }
    }

    /// The flags of a node in a message. As in the diagrams that RFCs print, they show only if the
    /// input, output or top-level notification is in view, or is what the section augments.
    fn message_flags(&self, id: NodeId) -> Option<&'static str> {
        for ancestor in self.schema.ancestors(id) {
            let node = &self.schema[ancestor];
            let is_target = Some(ancestor) == self.section_parent;
            match node.kind {
                NodeKind::Input => return Some("-w"),
                NodeKind::Output => return Some("ro"),
                NodeKind::Notification if is_target || node.parent.is_none() => return Some("ro"),
                _ if is_target => break,
                _ => {}
            }
        }
        None
    }

    /// The type as written, or for a leafref its path without the prefixes that repeat.
    fn type_name(&self, node: &Node) -> String {
        let Some(ty) = node.leaf.as_ref().map(|leaf| &self.schema[leaf.ty]) else {
            return String::new();
        };
        let Some(path) = &ty.path else {
            return ty.name.to_string();
        };
        let path = one_line(&path.text);
        let mut current = &*self.schema[node.module].prefix;
        let steps = path.split('/').map(|step| match split_prefix(step) {
            (Some(prefix), name) if std::mem::replace(&mut current, prefix) == prefix => name,
            _ => step,
        });
        format!("-> {}", steps.collect::<Vec<_>>().join("/"))
    }
}

fn features(node: &Node) -> String {
    let mut seen = HashSet::default();
    let distinct = node.if_features.iter().filter(|&text| seen.insert(text));
    let features: Vec<String> = distinct.map(|text| one_line(text)).collect();
    match features.is_empty() {
        true => String::new(),
        false => format!(" {{{}}}?", features.join(",")),
    }
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
