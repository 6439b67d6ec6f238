use super::{Pattern, strip_anchors};

#[track_caller]
fn check(xsd: &str, matching: &[&str], others: &[&str]) {
    let pattern = Pattern::new(xsd).unwrap();
    for text in matching {
        assert!(pattern.is_match(text), "{xsd} should match {text:?}");
    }
    for text in others {
        assert!(!pattern.is_match(text), "{xsd} should not match {text:?}");
    }
}

#[test]
fn the_whole_text_must_match() {
    check(
        "up|down",
        &["up", "down"],
        &["upper", "", "sundown", "up\n"],
    );
    check("a|ab|", &["a", "ab", ""], &["b"]);
    check("", &[""], &["a"]);
    check("^x$", &["^x$"], &["x"]);
}

#[test]
fn escapes_have_their_schema_meaning() {
    check(r"\d+", &["09", "٣"], &["a", "Ⅷ"]);
    check(r"\w+", &["aé1", "+$"], &["_", "a-b", " ", "«"]);
    check(r"a\sb", &["a b", "a\rb"], &["a\u{A0}b", "a\u{C}b"]);
    check(r"\i\c*", &["_a-1.é", ":"], &["1a", "-", "a b"]);
    check(
        "a.b",
        &["aéb", "a😀b", "a\u{2028}b"],
        &["a\nb", "a\rb", "ab"],
    );
    check(r"\S\D\W\I\C", &["aa_1 "], &["aaa1 "]);
}

#[test]
fn categories_and_blocks_select_characters() {
    check(r"\p{Lu}\P{Lu}*", &["Éa", "A"], &["éa", "AÉ"]);
    check(r"\p{IsGreek}+", &["αΩ"], &["a", "я"]);
    check(
        r"\p{IsBasicLatin}\p{IsLatin-1Supplement}",
        &["aé"],
        &["aa", "éé"],
    );
    check(
        r"\p{Zl}\p{Sc}\p{Cf}",
        &["\u{2028}€\u{AD}"],
        &["\u{2029}€\u{AD}"],
    );
    check(r"é\p{L}[^ü]", &["éüé", "ééя"], &["èüé", "ééü"]);
    check(r"\p{IsHighSurrogates}?", &[""], &["a", "\u{E000}"]);
}

#[test]
fn classes_subtract_after_they_negate() {
    check("[a-z-[aeiou]]+", &["xyz"], &["xa"]);
    check("[^a-z-[0-9]]", &["A"], &["a", "1"]);
    check("[a-z-[a-f-[c]]]", &["c", "g"], &["b"]);
    check("[a-[a]]", &[], &["", "a"]);
    check(r"[a&&~~\-^]+", &["a&~-^"], &["b"]);
}

#[test]
fn habits_from_other_dialects_keep_their_one_meaning() {
    check(
        r"[a-z-_][\d-x][+-][_-\d]",
        &["--+-", "_x-1"],
        &["A-+-", "-a+-"],
    );
    check(
        r"\/\:\$(?:a+?){b}\x41\u00e9",
        &["/:$aa{b}Aé"],
        &["/:${b}Aé"],
    );
    check("a{,2}", &["", "aa"], &["aaa", "a{,2}"]);
}

#[test]
fn large_automata_still_match() {
    let (fits, long) = ("é".repeat(5000), "é".repeat(5001));
    check(r"\w{2,5000}", &[&fits, "ab"], &[&long, "a", "a«"]);
    let (yes, no) = (format!("ba{}", "é".repeat(20)), "é".repeat(22));
    check(".*a.{20}", &[&yes], &[&no]);
}

#[test]
fn faults_are_located() {
    for (xsd, offset) in [
        ("a[a-z", 1),
        ("a(b", 1),
        ("ab)", 2),
        ("a]", 1),
        ("[]", 0),
        ("*a", 0),
        ("a**", 2),
        ("a{2,1}", 1),
        ("a{,}", 2),
        ("a{99999999999}", 2),
        ("[z-a]", 1),
        (r"a\b", 1),
        ("a\\", 1),
        (r"\p{Greek}", 0),
        ("(?i)a", 0),
        ("((a{999}){999}){999}", 1),
    ] {
        assert_eq!(Pattern::new(xsd).unwrap_err().offset, offset, "{xsd}");
    }
}

#[test]
fn nesting_is_limited() {
    for opening in ["(", "[a-"] {
        let error = Pattern::new(&opening.repeat(10_000)).unwrap_err();
        assert!(error.reason.contains("nested"), "{error}");
    }
    let deepest = format!("{}c{}", "(a|b".repeat(40), ")*".repeat(40));
    check(&deepest, &["ab"], &["c"]);
}

#[test]
fn only_anchors_at_an_edge_are_stripped() {
    for (written, meant) in [
        ("^a$", "a"),
        ("^a$|^b$", "a|b"),
        ("(^a$)|(^b|^c$)", "(a)|(b|c)"),
        (r"^[^$]\$", r"[^$]\$"),
        (r"a\\$", r"a\\"),
        ("a(^|$)b", "a(^|$)b"),
        ("[|^]a^$b", "[|^]a^$b"),
    ] {
        assert_eq!(strip_anchors(written), meant);
    }
}
