//! The cases `enum-value` and `list-identities`.

use yang_runtime::{Document, Enumeration, Identityref};
use yang_test_data::test_data;

use model::{burner, stove};

mod model {
    yang_runtime::include_modules!("reports");
}

fn file(name: &str) -> String {
    std::fs::read_to_string(test_data(&format!("cases/reports/{name}"))).unwrap()
}

#[test]
fn an_enum_gives_its_value_and_a_value_its_enum() {
    let flames = burner::Burner::from_json(file("enum-value/input.json"))
        .unwrap()
        .flame;
    let expected = file("enum-value/expected.txt");
    let values = Vec::from_iter(expected.lines().map(|line| line.parse().unwrap()));
    assert_eq!(
        Vec::from_iter(flames.iter().map(Enumeration::value)),
        values
    );
    assert_eq!(
        Option::from_iter(values.into_iter().map(burner::Flame::from_value)),
        Some(flames)
    );
}

#[test]
fn a_menu_lists_the_values_and_an_identity_knows_its_bases() {
    let fuels = Vec::from_iter(stove::Fuel::variants().map(|fuel| fuel.to_string()));
    let draughts = Vec::from_iter(stove::Draught::variants().map(|draught| draught.name()));
    let mut lines = vec![
        format!("fuel: {}", fuels.join(" ")),
        format!("draught: {}", draughts.join(" ")),
    ];
    let input = stove::Stove::from_json(file("list-identities/input.json")).unwrap();
    let fuel = input.fuel.unwrap();
    for base in [stove::Fuel::Gas, stove::Fuel::Wood] {
        let answer = fuel.is_derived_from(&base);
        lines.push(format!("{fuel} is derived from {base}: {answer}"));
    }
    assert_eq!(
        lines,
        Vec::from_iter(file("list-identities/expected.txt").lines())
    );
}
