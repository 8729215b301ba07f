//! Expected text that is kept in a file under `tests/`. `UPDATE_SNAPSHOTS=1 cargo test` rewrites it.

use std::path::{Path, PathBuf};

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(name)
}

pub fn read(name: &str) -> String {
    std::fs::read_to_string(path(name)).unwrap_or_default().replace("\r\n", "\n")
}

pub fn check(name: &str, found: &str) {
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        return std::fs::write(path(name), found).unwrap();
    }
    let expected = read(name);
    for (index, (expected, found)) in expected.lines().zip(found.lines()).enumerate() {
        assert_eq!(found, expected, "tests/{name}, line {}", index + 1);
    }
    assert_eq!(found.lines().count(), expected.lines().count(), "the length of tests/{name}");
}
