//! Tells the tests whether the reference data is there.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(fuzzing, test_data)");
    println!("cargo::rerun-if-env-changed=YANG_TEST_DATA");
    if std::env::var_os("YANG_TEST_DATA").is_some() {
        println!("cargo::rustc-cfg=test_data");
    }
}
