//! Makes doctests of the manual's samples, and checks its links. 3GPP's page is with its model, in
//! `moi/`.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../modules/README.md")]
struct ModulesReadme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/agent.md")]
struct AgentGuide;

// OpenConfig's modules are in the reference data.
#[cfg(all(doctest, test_data))]
#[doc = include_str!("../../docs/guides/configure.md")]
struct ConfigureGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guides/telemetry.md")]
struct TelemetryGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/changes.md")]
struct Changes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/collecting.md")]
struct Collecting;

#[cfg(doctest)]
#[doc = include_str!("../../docs/collector.md")]
struct Collector;

#[cfg(doctest)]
#[doc = include_str!("../../docs/mapping.md")]
struct Mapping;

#[cfg(doctest)]
#[doc = include_str!("../../docs/derive.md")]
struct Derive;

#[cfg(doctest)]
#[doc = include_str!("../../docs/encodings.md")]
struct Encodings;

#[cfg(doctest)]
#[doc = include_str!("../../docs/generating.md")]
struct Generating;

#[cfg(doctest)]
#[doc = include_str!("../../docs/modules.md")]
struct Modules;

#[cfg(doctest)]
#[doc = include_str!("../../docs/netconf.md")]
struct Netconf;

#[cfg(doctest)]
#[doc = include_str!("../../docs/paths.md")]
struct Paths;

#[cfg(doctest)]
#[doc = include_str!("../../docs/publisher.md")]
struct Publisher;

#[cfg(doctest)]
#[doc = include_str!("../../docs/receiving.md")]
struct Receiving;

#[cfg(doctest)]
#[doc = include_str!("../../docs/types.md")]
struct Types;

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

    fn root() -> &'static Path {
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
    }

    fn pages() -> Vec<PathBuf> {
        let mut pages = files_below(&root().join("docs"));
        pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
        let others = [
            "README.md",
            "CONTRIBUTING.md",
            "modules/README.md",
            "yang-models/STANDARDS.md",
        ];
        pages.extend(others.map(|page| root().join(page)));
        pages
    }

    /// The text of a page without its code blocks.
    fn prose(page: &Path) -> String {
        let text = fs::read_to_string(page).unwrap();
        text.split("\n```").step_by(2).collect()
    }

    /// The anchor that GitHub gives a heading.
    fn anchor(heading: &str) -> String {
        let mut anchor = heading.trim_start_matches('#').trim().replace(' ', "-");
        anchor.retain(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        anchor.to_lowercase()
    }

    fn resolves(page: &Path, link: &str) -> bool {
        let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
        let target = match file {
            "" => page.to_owned(),
            _ => page.parent().unwrap().join(file),
        };
        let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
        target.exists() && (wanted.is_empty() || prose(&target).lines().any(is_wanted))
    }

    fn links(page: &Path) -> Vec<String> {
        let text = prose(page);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        links
            .filter(|link| !link.contains("://"))
            .map(String::from)
            .collect()
    }

    #[test]
    fn every_link_resolves() {
        let mut broken = Vec::new();
        for page in pages() {
            let links = links(&page)
                .into_iter()
                .filter(|link| !resolves(&page, link));
            broken.extend(links.map(|link| format!("{}: {link}", page.display())));
        }
        assert!(broken.is_empty(), "{broken:#?}");
    }

    #[test]
    fn the_readme_lists_every_page() {
        let listed = links(&root().join("README.md"));
        for page in pages()
            .iter()
            .filter(|page| page.starts_with(root().join("docs")))
        {
            let is_listed = listed.iter().any(|link| root().join(link) == *page);
            assert!(is_listed, "{}", page.display());
        }
    }

    #[test]
    fn every_rust_sample_is_compiled() {
        let root = root();
        let crates = ["tests/src", "tests/moi/src"];
        let sources = crates
            .iter()
            .flat_map(|folder| files_below(&root.join(folder)));
        let sources: String = sources.flat_map(fs::read_to_string).collect();

        for page in pages() {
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
