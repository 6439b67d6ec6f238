//! The reported cases of schema mount, with generated types and with loaded schemas.

use yang_dynamic::Loader;
use yang_reference_tests::mount;
use yang_runtime::{Document, Filter, Path, ReadOptions, Schema, diff};
use yang_test_data::test_data;

fn file(name: &str) -> String {
    let text = std::fs::read_to_string(test_data(&format!("cases/reports/mount-{name}")));
    text.unwrap().trim().into()
}

fn load(modules: &[&str]) -> &'static Schema {
    let loader = Loader::new().sources(yang_modules::BASE);
    let loader = loader.search_path(test_data("cases/reports/mount-merge"));
    loader.modules(modules).load().unwrap()
}

fn read<T: Document>(name: &str, options: &ReadOptions) -> T {
    T::decode(file(name).as_bytes(), options).unwrap().value
}

fn merges_and_finds<T: Document + PartialEq>(options: &ReadOptions) {
    let mut site: T = read("merge/before.json", options);
    let input: T = read("merge/input.json", options);
    let value = input.get_at(&Path::root()).unwrap().unwrap();
    site.merge_at(&Path::root(), value).unwrap();
    assert_eq!(site.to_json().unwrap(), file("merge/expected.json"));

    let (json, xml): (T, T) = (
        read("path/input.json", options),
        read("path/input.xml", options),
    );
    let watts = Path::from_resource("/site:site/room=hall/root/lamp:lamps/lamp=1/watts").unwrap();
    let filter = Filter::xpath(
        "/site:site/room/root/lamp:lamps/lamp[id=1]"
            .parse()
            .unwrap(),
    );
    for site in [&json, &xml] {
        assert_eq!(
            site.get_at(&watts).unwrap().unwrap().to_json().unwrap(),
            "40"
        );
        assert_eq!(
            filter.select(site).unwrap().to_json().unwrap(),
            file("path/expected.json")
        );
        assert_eq!(
            site.view()
                .walk()
                .filter(|node| node.value().is_some())
                .count(),
            5
        );
    }
    assert_eq!(json, xml);
    assert!(diff(&json, &xml).is_empty());
}

fn refuses_too_many_watts<T: Document>(options: &ReadOptions, mounted: &'static Schema) {
    let declared = options.clone().mount("site", "room", mounted);
    let error = T::decode(file("validate/input.json").as_bytes(), &declared).unwrap_err();
    assert_eq!(
        format!("refused at {}", error.path()),
        file("validate/expected.txt")
    );

    let mut site: T = read("validate/input.json", options);
    site.validate().unwrap();
    site.mount_at(
        &"/site:site/room[name='hall']/root".parse().unwrap(),
        mounted,
    )
    .unwrap();
    let error = site.validate().unwrap_err();
    assert_eq!(
        format!("refused at {}", error.path()),
        file("validate/expected.txt")
    );
}

#[test]
#[cfg_attr(not(test_data), ignore = "needs YANG_TEST_DATA")]
fn the_reported_cases_are_right() {
    type Loaded = yang_dynamic::Datastore;
    let (both, site, lamp) = (load(&["site", "lamp"]), load(&["site"]), load(&["lamp"]));
    let strict = ReadOptions::strict;
    merges_and_finds::<mount::Datastore>(&strict());
    merges_and_finds::<Loaded>(&strict().schema(both));
    for mounted in [lamp, &mount::SCHEMA] {
        merges_and_finds::<mount::Datastore>(&strict().mount("site", "room", mounted));
        merges_and_finds::<Loaded>(&strict().schema(site).mount("site", "room", mounted));
        refuses_too_many_watts::<mount::Datastore>(&strict(), mounted);
        refuses_too_many_watts::<Loaded>(&strict().schema(site), mounted);
    }
}
