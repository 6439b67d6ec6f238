use super::ast::{Expr, Operator};
use super::{check_functions, parse};

/// The tree without offsets, so that two spellings can be compared.
fn shape(text: &str) -> String {
    let tree = format!("{:?}", parse(text).unwrap());
    let parts = tree.split("offset: ");
    parts
        .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()))
        .collect()
}

#[test]
fn operators_bind_by_precedence() {
    assert_eq!(
        shape("a or b and c = d < e + f * -g | h"),
        shape("a or (b and (c = (d < (e + (f * (-(g | h)))))))")
    );
    assert_eq!(
        shape("-1 * 2 + 3 = 4 or 5"),
        shape("((((-1) * 2) + 3) = 4) or 5")
    );
}

#[test]
fn abbreviations_are_their_long_forms() {
    assert_eq!(
        shape(".//a/../@b"),
        shape("self::node()/descendant-or-self::node()/child :: a/parent::node()/attribute::b")
    );
}

#[test]
fn a_word_is_an_operator_only_after_an_operand() {
    for (text, operator) in [
        ("div div div", Operator::Divide),
        ("* * *", Operator::Multiply),
        ("or or(and)", Operator::Or),
        ("a-b -c", Operator::Subtract),
    ] {
        let Ok(Expr::Operation(_, rest)) = parse(text) else {
            panic!("{text}")
        };
        assert_eq!((rest.len(), rest[0].0), (1, operator), "{text}");
    }
}

#[test]
fn names_keep_prefix_and_offset() {
    let expr = parse("/p:a[q:* = current()/b]").unwrap();
    let names = expr.node_names();
    let found: Vec<_> = names
        .iter()
        .map(|n| (n.prefix.as_deref(), &*n.local, n.offset))
        .collect();
    assert_eq!(
        found,
        [(Some("p"), "a", 1), (Some("q"), "*", 5), (None, "b", 21)]
    );
}

#[test]
fn faults_are_located() {
    for (text, offset) in [
        ("", 0),
        ("a/", 2),
        ("a[1", 3),
        ("a = 'b", 4),
        ("a b", 2),
        ("up::a", 0),
        ("f(a,)", 4),
        ("a:", 1),
        ("a/f()", 2),
        ("/ /a", 2),
    ] {
        assert_eq!(parse(text).unwrap_err().offset, offset, "{text}");
    }
}

#[test]
fn depth_is_limited_but_length_is_not() {
    for opening in ["(", "a[", "-", "not("] {
        assert!(
            parse(&opening.repeat(100_000))
                .unwrap_err()
                .reason
                .contains("nested")
        );
    }
    assert!(parse(&format!("{}a", "a/b or ".repeat(50_000))).is_ok());
}

#[test]
fn functions_are_checked_for_name_arity_and_version() {
    let check =
        |text, yang_1_1| check_functions(&parse(text).unwrap(), yang_1_1).map_err(|e| e.reason);
    assert_eq!(check("a[deref(current())]", true), Ok(()));
    assert_eq!(
        check("a[deref(.)]", false).unwrap_err(),
        "`deref` needs `yang-version 1.1`"
    );
    assert_eq!(check("not(f())", true).unwrap_err(), "unknown function `f`");
    assert_eq!(
        check("count()", true).unwrap_err(),
        "`count` takes 1 argument, not 0"
    );
    assert_eq!(check("$a", true).unwrap_err(), "unknown variable `$a`");
}
