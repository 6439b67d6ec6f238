//! Unpacks each vendor's release, and generates one large subtree of it.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use yang_codegen::Builder;

enum Modules {
    /// Those that the release's `MODULES.txt` names.
    All,
    Named(&'static str),
    /// Those that the subtree needs, from the device's list in this file.
    Listed(&'static str),
}

const SUBTREES: [(&str, Modules, &str); 7] = [
    ("6wind", Modules::All, "/vrouter:state"),
    (
        "arista-eos",
        Modules::All,
        "/openconfig-network-instance:network-instances",
    ),
    (
        "cisco-xr",
        Modules::Listed("capabilities-asr9k-x64.xml"),
        "/Cisco-IOS-XR-ifmgr-cfg:interface-configurations",
    ),
    ("huawei-ma5800", Modules::All, "/ietf-interfaces:interfaces"),
    (
        "huawei-vrp",
        Modules::Listed("yang-lib.xml"),
        "/huawei-ifm:ifm/interfaces",
    ),
    (
        "junos",
        Modules::Named("junos-conf-protocols"),
        "/junos-conf-root:configuration/junos-conf-protocols:protocols/bgp",
    ),
    ("tapi", Modules::All, "/tapi-common:context"),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    let data = PathBuf::from(env::var_os("YANG_TEST_DATA").ok_or("YANG_TEST_DATA is not set")?);
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    let mut sets = String::new();
    for (release, modules, subtree) in SUBTREES {
        let archive = data.join(format!("releases/{release}.tar.xz"));
        let tar = Command::new("tar")
            .arg("-xf")
            .arg(archive)
            .current_dir(&out_dir)
            .status()?;
        assert!(tar.success(), "cannot unpack {release}");
        let (folder, name) = (
            out_dir.join(release),
            format!("release_{}", release.replace('-', "_")),
        );
        let builder = Builder::new()
            .name(&name)
            .search_path(&folder)
            .lenient_modules(true)
            .only(subtree);
        match modules {
            Modules::All => {
                builder.modules(fs::read_to_string(folder.join("MODULES.txt"))?.lines())
            }
            Modules::Named(module) => builder.module(module),
            Modules::Listed(list) => builder.yang_library(folder.join(list)),
        }
        .generate()?;
        writeln!(
            sets,
            "/// A subtree.\npub mod {name} {{ yang_runtime::include_modules!({name:?}); }}"
        )?;
    }
    Ok(fs::write(out_dir.join("sets.rs"), sets)?)
}
