use crate::funcon;

#[test]
fn list_has_each_name_and_alias_first_on_its_line() {
    let listing = funcon(&["list"]).printed();
    let names: Vec<_> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    assert!(names.is_sorted_by(|a, b| a < b));
    for name in ["if-true-else", "if-else", "true", "integers", "standard-out", "multithread"] {
        assert!(names.contains(&name), "{name}");
    }
    assert!(!names.contains(&"thread-step"), "an auxiliary funcon is listed");
}

#[test]
fn show_gives_the_signature_the_place_and_the_rules_also_for_an_alias() {
    let shown = funcon(&["show", "if-else"]).printed();
    assert!(shown.starts_with("Funcon if-true-else("), "{shown}");
    assert!(shown.contains("flowing.rs:") && shown.contains("if-true-else(false,"), "{shown}");
    assert!(funcon(&["show", "if-ture-else"]).err.contains("did you mean `if-true-else`?"));
}

#[test]
fn the_library_passes_check() {
    assert!(funcon(&["check"]).printed().starts_with("every funcon has rules"));
}

#[test]
fn the_version_names_the_command() {
    assert_eq!(funcon(&["--version"]).printed(), format!("funcon {}\n", env!("CARGO_PKG_VERSION")));
}
