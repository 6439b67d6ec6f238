//! Damages the modules in `yang/sound` at random, and compares a lenient compile with a strict one.

use std::fs;

use yang_codegen::Builder;
use yang_codegen::internal::{Compiled, Root, Settings, compile, tree, write_code};

const FILES: [&str; 5] = [
    "yard",
    "yard-parts",
    "yard-types",
    "yard-extras",
    "yard-deviations",
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % limit as u64) as usize
    }

    fn pick<'i, T>(&mut self, items: &'i [T]) -> &'i T {
        &items[self.below(items.len())]
    }
}

fn sound() -> Settings {
    let source = |name| {
        (
            format!("{name}.yang"),
            fs::read_to_string(format!("yang/sound/{name}.yang")).unwrap(),
        )
    };
    Settings {
        sources: FILES.map(source).into(),
        roots: ["yard", "yard-extras", "yard-deviations"]
            .map(Root::from_argument)
            .into(),
        all_warnings: true,
        ..Settings::default()
    }
}

/// Where each statement below the module stands. No string of the modules has `;` or a brace.
fn statements(text: &str) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut open, mut start) = (Vec::new(), Vec::new(), 0);
    for (at, delimiter) in text.match_indices([';', '{', '}']) {
        match delimiter {
            ";" => found.push(start..at + 1),
            "{" => open.push(start),
            _ => found.extend(
                open.pop()
                    .filter(|_| !open.is_empty())
                    .map(|start| start..at + 1),
            ),
        }
        start = at + 1;
    }
    found
}

fn words(text: &str) -> Vec<&str> {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    words.filter(|word| !word.is_empty()).collect()
}

/// Makes one change that keeps the syntax of statements, since a fault there ends both compiles.
fn damage(settings: &mut Settings, random: &mut Random) {
    let donor = random.pick(&settings.sources).1.clone();
    let index = random.below(settings.sources.len());
    let text = &mut settings.sources[index].1;
    let statement = random.pick(&statements(text)).clone();
    let donated = &donor[random.pick(&statements(&donor)).clone()];
    match random.below(20) {
        0 => settings
            .sources
            .retain(|source| !source.0.contains(*random.pick(&["parts", "types"]))),
        1 => *text = text.replace("yang-version 1.1;", ""),
        2 => drop(settings.features.insert("yard".into(), [].into())),
        3..=8 => text.replace_range(statement, ""),
        9..=10 => {
            let copy = text[statement.clone()].to_owned();
            text.insert_str(statement.end, &copy);
        }
        11..=14 => text.insert_str(statement.end, donated),
        _ => {
            let head = text[statement].split(['{', ';']).next().unwrap_or_default();
            let word = *words(head)
                .iter()
                .skip(1)
                .nth_back(random.below(3))
                .unwrap_or(&head);
            let at = word.as_ptr() as usize - text.as_ptr() as usize;
            let other = *random.pick(&words(&donor));
            text.replace_range(at..at + word.len(), other);
        }
    }
}

fn messages(compiled: &Compiled) -> Vec<String> {
    compiled.warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn sound_modules_are_the_same_either_way() {
    let strict = compile(&sound()).unwrap();
    let lenient = compile(&Settings {
        lenient_modules: true,
        ..sound()
    })
    .unwrap();
    assert_eq!(messages(&lenient), [""; 0]);
    assert_eq!(
        format!("{:?}", strict.schema),
        format!("{:?}", lenient.schema)
    );
}

/// `YANG_DAMAGE_RUNS` sets the number of seeds, for a longer search.
#[test]
fn a_lenient_compile_never_panics_or_differs_in_silence() {
    let runs = std::env::var("YANG_DAMAGE_RUNS").map_or(1000, |runs| runs.parse().unwrap());
    let (sound, out_dir) = (sound(), tempfile::tempdir().unwrap());
    let (mut same, mut forgiven, mut refused) = (0, 0, 0);
    for seed in 0..runs {
        let (mut settings, mut random) = (sound.clone(), Random(seed));
        (0..=random.below(3)).for_each(|_| damage(&mut settings, &mut random));
        let strict = compile(&settings);
        settings.lenient_modules = true;
        let lenient = match (compile(&settings), &strict) {
            (Ok(lenient), _) => lenient,
            (Err(error), Ok(_)) => panic!("seed {seed}: only a lenient compile fails:{error:?}"),
            (Err(_), Err(_)) => {
                refused += 1;
                continue;
            }
        };
        match strict {
            Ok(strict) => {
                let is_same = format!("{:?}", strict.schema) == format!("{:?}", lenient.schema);
                assert_eq!(
                    is_same,
                    messages(&strict) == messages(&lenient),
                    "seed {seed}"
                );
                same += u64::from(is_same);
            }
            Err(error) => {
                for fault in error.diagnostics() {
                    let is_warned =
                        |warning: &yang_codegen::Diagnostic| warning.location() == fault.location();
                    assert!(
                        fault.to_string().contains("--lenient-modules"),
                        "seed {seed}: {fault}"
                    );
                    assert!(
                        lenient.warnings.iter().any(is_warned),
                        "seed {seed}: no warning for {fault}"
                    );
                }
                tree(&lenient.schema, &lenient.roots);
                let written = write_code(&Builder::new().out_dir(&out_dir), &lenient);
                written.unwrap_or_else(|error| panic!("seed {seed}:{error:?}"));
                forgiven += 1;
            }
        }
    }
    assert!(
        same.min(forgiven).min(refused) > runs / 10,
        "{same} {forgiven} {refused}"
    );
}
