//! Generates types from our own models, and from 3GPP's if the reference data is available.

use std::path::PathBuf;

use yang_codegen::Builder;

fn main() -> Result<(), yang_codegen::Error> {
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let own = |name: &str| Builder::new().name(name).search_path("yang");
    own("radio").module("example-radio").generate()?;
    own("shapes")
        .modules(["shapes", "shapes-vendor"])
        .generate()?;
    own("string-key")
        .module("_3gpp-common-managed-element")
        .generate()?;

    let Some(root) = std::env::var_os("YANG_TEST_DATA").map(PathBuf::from) else {
        return Ok(());
    };
    println!("cargo::rustc-cfg=test_data");
    Builder::new()
        .name("published")
        .search_path(root.join("yang/3gpp"))
        .module("_3gpp-common-managed-element")
        .generate()
}
