//! Generates one set from the tests' modules, which have every type, kind of node and rule.

include!("src/modules.rs");

fn main() -> Result<(), yang_codegen::Error> {
    with_modules!(yang_codegen::Builder::new()).generate()
}
