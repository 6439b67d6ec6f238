//! Generates types from the modules that the reference vectors are written for.

use std::path::PathBuf;

use yang_codegen::Builder;

fn main() -> Result<(), yang_codegen::Error> {
    println!("cargo::rustc-check-cfg=cfg(test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let Some(root) = std::env::var_os("YANG_TEST_DATA").map(PathBuf::from) else {
        return Ok(());
    };
    println!("cargo::rustc-cfg=test_data");

    let cbor = root.join("vectors/rfc9254");
    let sids = [
        "bar-module",
        "event-log",
        "example-port",
        "iana-if-type@2014-05-08",
        "ietf-coreconf",
        "ietf-system@2014-08-06",
    ];
    let builder = Builder::new()
        .name("rfc9254")
        .search_path(cbor.join("yang"))
        .modules([
            "bar-module",
            "event-log",
            "example-barmod",
            "example-foomod",
            "example-port",
            "example-types",
            "iana-if-type",
            "ietf-coreconf",
            "ietf-system",
        ]);
    let sids = sids.iter().map(|name| cbor.join(format!("sid/{name}.sid")));
    sids.fold(builder, Builder::sid_file).generate()?;

    Builder::new()
        .name("rfc9254-variant")
        .search_path(cbor.join("variant"))
        .search_path(cbor.join("yang"))
        .modules(["example-types", "ietf-system"])
        .sid_file(cbor.join("variant/ietf-system.sid"))
        .generate()?;

    Builder::new()
        .name("mount")
        .sources(yang_modules::BASE)
        .search_path(root.join("cases/reports/mount-merge"))
        .modules(["site", "lamp"])
        .generate()?;

    Builder::new()
        .name("reports")
        .module(root.join("cases/reports/enum-value/burner.yang"))
        .module(root.join("cases/reports/list-identities/stove.yang"))
        .generate()?;

    let openconfig = Builder::new().search_path(root.join("corpus/openconfig"));
    (openconfig.clone().name("openconfig-addresses"))
        .module("openconfig-inet-types")
        .generate()?;
    openconfig
        .name("openconfig")
        .modules(["openconfig-acl", "openconfig-interfaces", "openconfig-lldp"])
        .only("/openconfig-interfaces:interfaces/interface/config/name")
        .only("/openconfig-acl:acl/acl-sets/acl-set/config")
        .only("/openconfig-acl:acl/acl-sets/acl-set/state")
        .only("/openconfig-lldp:lldp/interfaces/interface/neighbors/neighbor/state/id")
        .generate()?;

    Builder::new()
        .name("support")
        .search_path(root.join("vectors/drafts/support"))
        .search_path(root.join("yang/drafts"))
        .modules(["example-sample-data", "example-system"])
        .generate()
}
