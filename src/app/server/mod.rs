//! `tacg serve`: the page, and the requests that it makes.

mod compilations;
mod disk;
mod grammars;
mod guard;
mod own;

use std::io::Write;
use std::net::{IpAddr, TcpListener};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use clap::Args;
use http::{Method, StatusCode, header};

use crate::Budget;
use crate::api::Status;
use crate::app::fatal::Fatal;
use crate::app::http::{BadBody, Request, Response, serve};
use crate::app::options::GrammarOptions;
use crate::app::permits::Permits;
use crate::app::workbench::{self, PAGE, Refusal};
use grammars::Grammars;

/// How many bytes the body of a request may have, and how long it may take to arrive.
const BODY_BYTES: usize = 2 << 20;
const BODY_TIME: Duration = Duration::from_secs(10);
/// How many requests are worked on at once, each on a thread of its own.
const WORKERS: usize = 8;
/// How long a further one waits for its turn.
const PATIENCE: Duration = Duration::from_secs(5);
/// The stack of each thread.
const STACK_BYTES: usize = 8 << 20;

/// The page may load nothing from elsewhere. Pictures of proofs bring their own styles.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; \
                      img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/// Work on a grammar in a browser
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tacg serve
  tacg serve -g my.tacg --port 0")]
pub(in crate::app) struct Serve {
    #[command(flatten)]
    grammar: GrammarOptions,
    /// The port to listen on; 0 for any that is free
    #[arg(short, long, default_value_t = 8224)]
    port: u16,
    /// The address to listen on; any but a loopback one lets other machines in
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1", value_parser = address)]
    host: IpAddr,
    /// A further host name by which the server may be reached; repeat it for several
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Give up on a request after this many steps of search and evaluation
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_steps: u64,
    /// Give up on a request when its search and evaluation take this many megabytes
    #[arg(long, value_name = "MB", default_value_t = 100)]
    max_memory: usize,
}

fn address(text: &str) -> Result<IpAddr, std::net::AddrParseError> {
    if text == "localhost" {
        "127.0.0.1"
    } else {
        text
    }
    .parse()
}

struct Server {
    guard: guard::Guard,
    grammars: Grammars,
    workers: Permits,
}

impl Serve {
    pub(in crate::app) fn run(&self) -> Result<Status, Fatal> {
        let budget = Budget::default()
            .with_steps(self.max_steps)
            .with_memory(self.max_memory.saturating_mul(1 << 20));
        let server = Server {
            guard: guard::Guard {
                address: self.host,
                names: self.allow_host.clone(),
            },
            grammars: Grammars::new(&self.grammar, budget)?,
            workers: Permits::new(WORKERS),
        };
        let listener = TcpListener::bind((self.host, self.port)).map_err(|error| {
            Fatal::Call(format!(
                "cannot listen on {} at port {}: {error}; see --port",
                self.host, self.port
            ))
        })?;
        writeln!(std::io::stdout(), "http://{}/", listener.local_addr()?)?;
        writeln!(
            std::io::stderr(),
            "The workbench is at that address. Ctrl-C stops it."
        )?;
        serve(&listener, STACK_BYTES, &|request| respond(&server, request));
        Ok(Status::Accepted)
    }
}

fn respond(server: &Server, request: &mut Request) -> Response {
    let answer = catch_unwind(AssertUnwindSafe(|| answer(server, request)));
    let (status, kind, body) = match answer.unwrap_or_else(|_| Err(Refusal::fault())) {
        Ok((kind, body)) => (StatusCode::OK.as_u16(), kind, body),
        Err(Refusal { status, reason }) => (status, "text/plain", reason + "\n"),
    };
    let response = http::Response::builder()
        .status(status)
        .header(header::CONTENT_TYPE, format!("{kind}; charset=utf-8"))
        .header(header::CONTENT_SECURITY_POLICY, POLICY)
        .header(header::X_CONTENT_TYPE_OPTIONS, "nosniff")
        .header(header::CACHE_CONTROL, "no-store");
    response.body(body.into_bytes()).unwrap_or_default()
}

fn answer(server: &Server, request: &mut Request) -> Result<(&'static str, String), Refusal> {
    server.guard.admit(&request.headers)?;
    let path = request.path.as_str();
    let method = &request.method;
    let wrong = |allowed: &str| {
        Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            format!("this takes only {allowed}"),
        )
    };
    let file = if path == "/" {
        Some("index.html")
    } else {
        path.strip_prefix('/')
    };
    if let Some((name, text)) = PAGE.iter().find(|(name, _)| Some(*name) == file) {
        let is_read = method == Method::GET || method == Method::HEAD;
        return if is_read {
            Ok((media_type(name), (*text).to_owned()))
        } else {
            Err(wrong("GET"))
        };
    }
    let work = path
        .strip_prefix("/api/")
        .and_then(workbench::route)
        .ok_or(Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))?;
    if method != Method::POST {
        return Err(wrong("POST"));
    }
    let query = serde_json::from_slice(&body(request)?)
        .map_err(|error| Refusal::bad(format!("this is not JSON: {error}")))?;
    let _turn = server.workers.acquire(PATIENCE).ok_or_else(Refusal::busy)?;
    let answer = request.cancel().run(|| work(&server.grammars, &query))?;
    Ok(("application/json", answer))
}

fn media_type(file: &str) -> &'static str {
    match file.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "text/plain",
    }
}

/// The body of a request, if it claims to be JSON and is within the limits.
fn body(request: &mut Request) -> Result<Vec<u8>, Refusal> {
    // No form, and so no other site's page, can send this type without asking first.
    let kind = request
        .headers
        .get(header::CONTENT_TYPE)
        .and_then(|kind| kind.to_str().ok());
    if !kind.is_some_and(|kind| kind.starts_with("application/json")) {
        return Err(Refusal::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "send application/json",
        ));
    }
    let refusal = |bad| match bad {
        BadBody::TooLarge => Refusal::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("a request may have at most {} MB", BODY_BYTES >> 20),
        ),
        BadBody::TooSlow => Refusal::new(
            StatusCode::REQUEST_TIMEOUT,
            "the request took too long to arrive",
        ),
        BadBody::Malformed => Refusal::bad("the body is not as long as its head says"),
    };
    request.body(BODY_BYTES, BODY_TIME).map_err(refusal)
}
