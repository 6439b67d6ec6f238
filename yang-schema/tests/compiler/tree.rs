use yang_schema::{compile, tree};

use crate::support::settings;

const MODULES: [(&str, &str); 2] = [
    (
        "m",
        "feature f;
         list fan { key id; leaf id { type uint8; }
           choice mode { leaf fixed { if-feature f; type empty; } }
           container old { presence p; status deprecated; config false; anyxml blob; }
           action spin { output { leaf-list rpm { type leafref { path /m:fan/m:id; } } } } }
         rpc reset { input { leaf hard { type boolean; mandatory true; } } }
         notification stalled;",
    ),
    (
        "x",
        "import m { prefix p; } augment /p:stalled { leaf why { type string; } }",
    ),
];

fn diagram(roots: &[&str]) -> String {
    let compiled = compile(&settings(roots, &MODULES)).unwrap();
    tree(&compiled.schema, &compiled.roots)
}

#[test]
fn augments_show_in_place_when_their_target_is_shown() {
    let expected = "\
module: m
  +--rw fan* [id]
     +--rw id             uint8
     +--rw (mode)?
     |  +--:(fixed)
     |     +--rw fixed?   empty {f}?
     x--ro old!
     |  x--ro blob?   <anyxml>
     +---x spin
        +--ro output
           +--ro rpm*   -> /fan/id

  rpcs:
    +---x reset
       +---w input
          +---w hard    boolean

  notifications:
    +---n stalled
       +--ro x:why?   string
";
    assert_eq!(diagram(&["m", "x"]), expected);
}

#[test]
fn otherwise_they_have_a_section() {
    assert_eq!(
        diagram(&["x"]),
        "module: x\n\n  augment /p:stalled:\n    +--ro why?   string\n"
    );
}
