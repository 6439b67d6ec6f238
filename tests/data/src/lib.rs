//! What the test crates share: the reference data, which they read in place, and the comparison of
//! generated types with loaded schemas.

pub mod parity;

use std::path::PathBuf;

/// The path of a file or folder in the reference data.
///
/// # Panics
///
/// If `YANG_TEST_DATA` is not set, or the path does not exist.
pub fn test_data(relative: &str) -> PathBuf {
    let root = std::env::var_os("YANG_TEST_DATA").expect("YANG_TEST_DATA is set");
    let path = PathBuf::from(root).join(relative);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The rows of a tab-separated file in the reference data, each by column name.
pub fn test_index(relative: &str) -> Vec<std::collections::HashMap<String, String>> {
    let text = std::fs::read_to_string(test_data(relative)).expect("the index is readable");
    let mut rows = text.lines().map(|line| line.split('\t').map(String::from));
    let columns: Vec<String> = rows.next().expect("the index has a header").collect();
    rows.map(|row| columns.iter().cloned().zip(row).collect())
        .collect()
}
