//! Builds `tests/manners` on its own, where no other package turns the runtime's features on.

use std::process::Command;

/// The compiler's complaints, if the build fails.
fn check(features: &str) -> Result<(), String> {
    let output = Command::new(env!("CARGO"))
        .args(["check", "--quiet", "--offline", "--color=never", "--package=lexgen-manners"])
        .args(["--features", features])
        .output()
        .unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

#[test]
fn only_push_needs_an_allocator_and_the_error_says_so() {
    assert_eq!(check(""), Ok(()));
    assert_eq!(check("push,scanner/alloc"), Ok(()));
    let errors = check("push").unwrap_err();
    assert!(errors.contains("`push` needs lexgen's `alloc` feature"), "{errors}");
    assert!(errors.contains("due to 1 previous error"), "{errors}");
}
