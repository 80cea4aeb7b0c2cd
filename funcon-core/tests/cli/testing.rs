use crate::{Folder, funcon};

const PASSING: &str = "general { funcon-term: 1; } tests { result-term: 1; }";

#[test]
fn a_failed_or_unreadable_test_is_shown_and_the_others_still_run() {
    let folder = Folder::new("failures");
    folder.write("a.config", "general { funcon-term: oops; }");
    let wrong = folder.write("b.config", "general { funcon-term: 1; } tests { result-term: 2; }");
    folder.write("deeper/c.config", PASSING);
    folder.write("notes.txt", "no test");
    let ran = funcon(&["test", folder.path()]);
    assert_eq!((ran.code, &*ran.err), (1, ""));
    assert!(ran.out.contains("unknown name `oops`"));
    let end = format!(
        "FAIL {wrong}\n  result-term\n    expected: 2\n    actual:   1\n\n1 passed, 2 failed\n"
    );
    assert!(ran.out.ends_with(&end), "{}", ran.out);
}

#[test]
fn a_test_with_no_term_runs_the_term_file_of_its_name() {
    let folder = Folder::new("beside");
    let test = "inputs { standard-in: 2; } funcons { one = 1; } tests { standard-out: [1, 2]; }";
    let test = folder.write("a.config", test);
    assert!(funcon(&["test", &test]).out.contains("has no term to run"));
    folder.write("a.fct", "print(one, read)");
    assert_eq!(funcon(&["test", &test]).printed(), "1 passed, 0 failed\n");
    assert_eq!(funcon(&["run", &test]).printed(), "12");
}

#[test]
fn to_find_no_test_is_an_error() {
    let folder = Folder::new("nothing");
    assert_eq!(funcon(&["test", folder.path()]).error(), "found no `.config` files");
    assert!(funcon(&["test", "missing"]).error().starts_with("cannot read missing"));
}

#[cfg(unix)]
#[test]
fn symbolic_links_are_followed_but_each_test_runs_once() {
    let (folder, elsewhere) = (Folder::new("links"), Folder::new("linked"));
    let file = folder.write("inner/a.config", PASSING);
    elsewhere.write("b.config", PASSING);
    let links = [
        ("..", "inner/up"),
        ("inner", "again"),
        ("../linked", "out"),
        ("self", "self"),
        ("gone", "broken"),
    ];
    for (target, link) in links {
        std::os::unix::fs::symlink(target, folder.0.join(link)).unwrap();
    }
    assert_eq!(funcon(&["test", folder.path(), &file]).printed(), "2 passed, 0 failed\n");
}

#[test]
fn coverage_adds_up_over_the_tests() {
    let folder = Folder::new("coverage");
    for name in ["a.config", "b.config", "c.config"] {
        folder.write(name, "general { funcon-term: if-true-else(true, 1, 2); }");
    }
    let ran = funcon(&["test", "--coverage", folder.path()]);
    assert_eq!(ran.out, "3 passed, 0 failed\n");
    assert!(ran.err.starts_with("fired:\n       3  "), "{}", ran.err);
}
