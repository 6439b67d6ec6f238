//! Writes the modules, which are too large or too unreadable to keep as files.

use yang_codegen::{Builder, Error};

const LEVELS: usize = 100;

/// What would end a comment or a literal, or be run or rendered, if it were not kept as text.
const HOSTILE_TEXT: &str = "*/ /* \" \\ {} #[cfg(any())]\n\
    ```\ncompile_error!(\"fenced\");\n```\n\n\
    \x20       compile_error!(\"indented\");\n\n\
    -       compile_error!(\"in a list\");\n\n\
    >     compile_error!(\"quoted\");\n\n\
    ~~~\ncompile_error!(\"tildes\");\n~~~\n\
    <script>alert(1)</script> <b> [Missing] [^note] [a]: b https://example.net/x\n\
    / ! a\rb \u{202e}reversed\u{2066} \u{200b}\n\
    # heading\n===\n| a | b |\n|---|---|";

fn main() -> Result<(), Error> {
    let sources = [
        module("deep", &deep()),
        module("text", &text()),
        module("wide", &wide()),
    ];
    Builder::new()
        .sources(sources)
        .modules(["deep", "text", "wide"])
        .generate()?;
    let names = ["crate", "yang-runtime", "yang_runtime"];
    let builder = Builder::new()
        .name("names")
        .search_path("../../yang/names/hostile");
    builder.modules(names).generate()
}

fn module(name: &str, body: &str) -> (String, String) {
    let header = format!("yang-version 1.1; namespace 'urn:{name}'; prefix {name};");
    (
        format!("{name}.yang"),
        format!("module {name} {{ {header} {body} }}"),
    )
}

/// One chain for each way to nest. `#` stands for the level.
fn deep() -> String {
    let chains = [
        ("containers", "container n {", "}"),
        ("presences", "container n { presence p;", "}"),
        ("lists", "list n { key k; leaf k { type uint8; }", "}"),
        ("keyless", "list n { config false;", "}"),
        (
            "cases",
            "choice c# { case both { leaf l# { type uint8; }",
            "} }",
        ),
        ("sole-choices", "choice c# {", "}"),
    ];
    let chain = |(name, open, close): (&str, &str, &str)| {
        let opened: String = (0..LEVELS)
            .map(|n| open.replace('#', &n.to_string()))
            .collect();
        let closed = close.repeat(LEVELS);
        format!("container {name} {{ {opened} leaf end {{ type uint8; }} {closed} }}")
    };
    chains.map(chain).concat()
}

/// A grouping whose expansion has 8^4 * 16 leaves, all in presence containers.
fn wide() -> String {
    let leaves: String = (0..16)
        .map(|n| format!("leaf l{n} {{ type string; }}"))
        .collect();
    let many: String = (0..200)
        .map(|n| format!("leaf m{n} {{ type uint8; }}"))
        .collect();
    let mut text = format!(
        "grouping g0 {{ {leaves} }} container top {{ uses g4; }} container flat {{ {many} }}"
    );
    for level in 0..4 {
        let child = |n| format!("container c{n} {{ presence p; uses g{level}; }}");
        let children: String = (0..8).map(child).collect();
        text += &format!("grouping g{} {{ {children} }}", level + 1);
    }
    text
}

fn text() -> String {
    r#"description @;
    identity i { description @; }
    typedef t { description @; units @; type enumeration { enum @ { description @; } } }
    container c {
      description @;
      presence @;
      must "not(l = 'x')" { error-message @; error-app-tag @; }
      leaf l { description @; units @; default @; type string; }
      leaf p { when "../l = '" + @ + "'"; type string { pattern '``<b>[Missing]`'; } }
      leaf i { type identityref { base i; } }
    }
    rpc r { description @; }"#
        .replace('@', &format!("'{HOSTILE_TEXT}'"))
}
