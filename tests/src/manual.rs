//! Makes doctests of the manual's samples. 3GPP's page is with its model, in `moi/`.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../modules/README.md")]
struct ModulesReadme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/access-control.md")]
struct AccessControl;

#[cfg(doctest)]
#[doc = include_str!("../../docs/agents.md")]
struct Agents;

#[cfg(doctest)]
#[doc = include_str!("../../docs/augmenting.md")]
struct Augmenting;

#[cfg(doctest)]
#[doc = include_str!("../../docs/capabilities.md")]
struct Capabilities;

#[cfg(doctest)]
#[doc = include_str!("../../docs/changes.md")]
struct Changes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/collecting.md")]
struct Collecting;

#[cfg(doctest)]
#[doc = include_str!("../../docs/derive.md")]
struct Derive;

#[cfg(doctest)]
#[doc = include_str!("../../docs/edits.md")]
struct Edits;

#[cfg(doctest)]
#[doc = include_str!("../../docs/devices.md")]
struct Devices;

#[cfg(doctest)]
#[doc = include_str!("../../docs/encodings.md")]
struct Encodings;

#[cfg(doctest)]
#[doc = include_str!("../../docs/framing.md")]
struct Framing;

#[cfg(doctest)]
#[doc = include_str!("../../docs/generating.md")]
struct Generating;

#[cfg(doctest)]
#[doc = include_str!("../../docs/loading.md")]
struct Loading;

#[cfg(doctest)]
#[doc = include_str!("../../docs/mount.md")]
struct Mount;

#[cfg(doctest)]
#[doc = include_str!("../../docs/receiving.md")]
struct Receiving;

#[cfg(doctest)]
#[doc = include_str!("../../docs/releases.md")]
struct Releases;

#[cfg(doctest)]
#[doc = include_str!("../../docs/subscriptions.md")]
struct Subscriptions;

#[cfg(doctest)]
#[doc = include_str!("../../docs/view.md")]
struct View;

#[cfg(doctest)]
#[doc = include_str!("../../docs/udp-notif.md")]
struct UdpNotif;

#[cfg(doctest)]
#[doc = include_str!("../../docs/validation.md")]
struct Validation;

#[cfg(test)]
mod tests {
    use std::fs;
    use std::path::{Path, PathBuf};

    fn files_below(folder: &Path) -> Vec<PathBuf> {
        let paths = fs::read_dir(folder)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let files = paths.flat_map(|path| match path.is_dir() {
            true => files_below(&path),
            false => vec![path],
        });
        files.collect()
    }

    #[test]
    fn every_rust_sample_is_compiled() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let crates = ["tests/src", "tests/moi/src"];
        let sources = crates
            .iter()
            .flat_map(|folder| files_below(&root.join(folder)));
        let sources: String = sources.flat_map(fs::read_to_string).collect();

        let mut pages = files_below(&root.join("docs"));
        pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
        pages.extend(["README.md", "modules/README.md"].map(|page| root.join(page)));
        for page in pages {
            let text = fs::read_to_string(&page).unwrap();
            let name = page.strip_prefix(root).unwrap().to_str().unwrap();
            let is_included = sources.contains(&format!("../{}\")]", name.replace('\\', "/")));
            for fence in text.lines().filter(|line| line.starts_with("```rust")) {
                assert!(is_included, "no doctest includes {name}");
                assert!(!fence.contains("ignore"), "{name} has an ignored sample");
            }
        }
    }
}
