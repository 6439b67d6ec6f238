fn main() -> Result<(), yang_codegen::Error> {
    yang_codegen::Builder::new()
        .sources(yang_modules::BASE)
        .search_path("yang")
        .module("acme-sensors")
        .generate()
}
