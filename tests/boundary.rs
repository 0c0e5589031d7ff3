//! The applications use only the public API. They are compiled here a second time, outside the
//! library, where `crate::` holds nothing but what it exports; a use of anything else does not compile.

#![cfg(feature = "cli")]

use tacg::*;

#[allow(dead_code)]
#[path = "../src/app/mod.rs"]
mod app;

#[test]
fn the_command_line_works_on_the_public_api_alone() {
    let run = |sequent: &str| {
        app::cli::run(
            ["tacg", "prove", "--sequent", sequent]
                .map(Into::into)
                .into(),
        )
    };
    assert_eq!(run(r"np, np\s => s"), api::Status::Accepted);
    assert_eq!(run(r"np\s, np => s"), api::Status::Rejected);
}
