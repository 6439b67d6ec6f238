//! Generates the workloads' types. OpenConfig's modules come from the reference data.

use std::path::PathBuf;

use yang_codegen::{Builder, Error};

include!("src/workloads/openconfig_modules.rs");

/// The subtrees of an interface that the workload has data in. Whole interfaces would double the build time.
const INTERFACE: [&str; 12] = [
    "config",
    "state",
    "hold-time",
    "openconfig-if-ethernet:ethernet",
    "openconfig-if-aggregate:aggregation",
    "subinterfaces/subinterface/config",
    "subinterfaces/subinterface/state",
    "subinterfaces/subinterface/openconfig-vlan:vlan/match",
    "subinterfaces/subinterface/openconfig-if-ip:ipv4/addresses",
    "subinterfaces/subinterface/openconfig-if-ip:ipv4/config",
    "subinterfaces/subinterface/openconfig-if-ip:ipv6/addresses",
    "subinterfaces/subinterface/openconfig-if-ip:ipv6/config",
];

fn main() -> Result<(), Error> {
    Builder::new()
        .search_path("yang")
        .sources(yang_modules::BASE)
        .modules(["bench-measurements", "bench-routes", "bench-strings"])
        .generate()?;

    println!("cargo::rustc-check-cfg=cfg(openconfig)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let Some(data) = std::env::var_os("YANG_TEST_DATA") else {
        return Ok(());
    };
    let folder = PathBuf::from(data).join("corpus/openconfig");
    println!("cargo::rustc-cfg=openconfig");
    println!("cargo::rustc-env=OPENCONFIG={}", folder.display());
    let builder = Builder::new()
        .name("openconfig")
        .search_path(folder)
        .modules(MODULES)
        .only("/openconfig-acl:acl");
    let subtrees =
        INTERFACE.map(|path| format!("/openconfig-interfaces:interfaces/interface/{path}"));
    subtrees
        .iter()
        .fold(builder, |builder, path| builder.only(path))
        .generate()
}
