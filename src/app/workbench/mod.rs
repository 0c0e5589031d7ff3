//! The workbench: a page, and the answers to what it asks. `tacg serve` and the static site each
//! give it a [`Host`] and carry its requests, so that both show the same page.

mod files;
mod host;
mod meanings;
mod proofs;
mod query;
mod suites;

use serde_json::{Value, json};

use crate::{Format, Style};
pub use files::{PAGE, SCRATCH, bundled_loader, bundled_texts};
pub use host::{Compiled, Host, Session};
pub use query::{Draft, Refusal, Text};

/// What answers one kind of request, from its JSON to the answer's.
pub type Route = fn(&dyn Host, &Value) -> Result<String, Refusal>;

/// The route of a name, which follows `/api/` in a server's path.
pub fn route(name: &str) -> Option<Route> {
    Some(match name {
        "start" => start,
        "version" => |host, _| Ok(json!({"version": host.version()}).to_string()),
        "open" => files::open,
        "check" => files::check,
        "explain" => proofs::explain,
        "export" => proofs::export,
        "eval" => meanings::eval,
        "cases" => meanings::cases,

        "infer" => meanings::infer,
        "test" => suites::test,
        _ => return None,
    })
}

fn start(host: &dyn Host, _: &Value) -> Result<String, Refusal> {
    let describe = |format: &Format| {
        let styles = Style::ALL.iter().filter(|style| format.has(**style));
        let styles: Vec<&str> = styles.map(|style| style.name()).collect();
        json!({"name": format.name(), "extension": format.extension(), "styles": styles})
    };
    let mut answer = json!(host.session());
    answer["formats"] = Format::ALL.iter().map(describe).collect();
    Ok(answer.to_string())
}
