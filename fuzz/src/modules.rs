/// Gives a `Builder` or a `Loader` the modules of the targets. The build script includes this file.
macro_rules! with_modules {
    ($builder:expr) => {{
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        $builder
            .search_path(root.join("tests/yang/exact/lab"))
            .search_path(root.join("tests/yang/rules"))
            .search_path(root.join("tests/moi/yang"))
            .search_path(root.join("yang-dynamic/tests/edits"))
            .sources(yang_modules::BASE)
            .modules(["lab", "lab-annex", "mill", "net", "shapes", "shapes-vendor"])
            .sid_file(root.join("tests/yang/exact/lab/lab.sid"))
    }};
}
