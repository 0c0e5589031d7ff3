//! The server's guards and routes. `.ci/checks/page.py` drives the page in a browser.

use serde_json::{Value, json};

use crate::common::server::{JSON, Server};

fn scratch(text: &str, sentence: &str) -> Value {
    json!({"grammar": "scratch", "edits": {"scratch.tacg": text}, "sentence": sentence})
}

#[test]
fn it_listens_on_loopback_and_refuses_other_sites() {
    let server = Server::start(&["--allow-host", "desk.example"]);
    assert!(server.address.starts_with("127.0.0.1:"));
    let hosts = [
        "localhost:1",
        "desk.example",
        "other.example",
        "localhost.other.example",
        "a@localhost",
    ];
    assert_eq!(
        hosts.map(|host| server.send("GET /", host, "", "").0),
        [200, 200, 403, 403, 403]
    );
    let from = |origin| {
        server
            .send(
                "POST /api/start",
                "localhost:1",
                &format!("{JSON}Origin: {origin}\r\n"),
                "{}",
            )
            .0
    };
    let origins = [
        "http://localhost:1",
        "http://localhost:2",
        "http://other.example",
        "null",
    ];
    assert_eq!(origins.map(from), [200, 403, 403, 403]);
}

#[test]
fn bad_requests_are_refused_with_their_status() {
    let server = Server::start(&[]);
    let post = |headers, body: &str| {
        server
            .send("POST /api/explain", "localhost", headers, body)
            .0
    };
    assert_eq!(
        [
            post("", "{}"),
            post(JSON, "{"),
            post(JSON, "[]"),
            post(JSON, r#"{"grammar":"Cargo.toml"}"#)
        ],
        [415, 400, 400, 400]
    );
    assert_eq!(post(JSON, &" ".repeat((2 << 20) + 1)), 413);
    assert_eq!(
        post(JSON, &scratch("a : s", &"a ".repeat(1_001)).to_string()),
        400
    );
    assert_eq!(
        ["GET /api/explain", "GET /Cargo.toml"]
            .map(|start| server.send(start, "localhost", "", "").0),
        [405, 404]
    );
}

#[test]
fn a_sent_grammar_includes_only_bundled_ones() {
    let server = Server::start(&[]);
    let answer = server.ask(
        "explain",
        scratch("include \"tests/workbench/agreement.tacg\"", "she runs"),
    );
    assert!(
        answer["findings"][0]["message"]
            .as_str()
            .unwrap()
            .contains("no files can be read here")
    );
    assert_eq!(
        server.ask("explain", scratch("include \"iijima\"", "洋服が買う"))["verdict"],
        "anomalous"
    );
}

#[test]
fn the_files_of_a_grammar_can_be_edited_and_stay_as_they_are_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    let [main, words] = ["main.tacg", "words.tacg"].map(|name| folder.path().join(name));
    std::fs::write(&main, "include \"words.tacg\"").unwrap();
    std::fs::write(&words, "rains : s").unwrap();
    let server = Server::start(&["-g", main.to_str().unwrap()]);
    let verdict = |edits| {
        server.ask(
            "explain",
            json!({"grammar": main, "edits": edits, "sentence": "snows"}),
        )["verdict"]
            .clone()
    };
    assert_eq!(verdict(json!({})), "unknown-word");
    assert_eq!(
        verdict(json!({words.to_str().unwrap(): "snows : s"})),
        "meaningful"
    );
    assert_eq!(
        server.ask("open", json!({"grammar": main}))["files"][1]["text"],
        "rains : s"
    );
    // The second file is one that only the edit of the first includes.
    let more = folder.path().join("more.tacg");
    std::fs::write(&more, "hails : s").unwrap();
    let edits =
        json!({words.to_str().unwrap(): "include \"more.tacg\"", more.to_str().unwrap(): ""});
    let files = &server.ask("open", json!({"grammar": main, "edits": edits}))["files"];
    assert_eq!(
        [&files[1]["text"], &files[2]["text"]],
        ["rains : s", "hails : s"]
    );
}

#[test]
fn a_heavy_request_is_limited_and_does_not_stall_the_next() {
    let heavy = scratch("a : s\na : s/s\na : s\\s\na : (s\\s)/s", &"a ".repeat(900));
    assert_eq!(
        Server::start(&["--max-steps", "100000"]).ask("explain", heavy.clone())["verdict"],
        "limit"
    );

    let server = Server::start(&["--max-steps", "1000000000000", "--max-memory", "1000"]);
    let waiting = server.begin("POST /api/explain", "localhost", JSON, &heavy.to_string());
    assert_eq!(
        server.ask("explain", scratch("a : s", "a"))["verdict"],
        "meaningful"
    );
    waiting.set_nonblocking(true).unwrap();
    assert_eq!(
        waiting.peek(&mut [0]).unwrap_err().kind(),
        std::io::ErrorKind::WouldBlock
    );
}

#[test]
fn a_grammar_that_is_slow_to_compile_is_refused_and_leaves_the_server_usable() {
    // Each entry is short, and has 16,384 basic categories when its names are written out.
    let names = (0..14).map(|level| format!("cat c{} = c{level}/c{level}\n", level + 1));
    let slow: String = names
        .chain((0..50_000).map(|word| format!("w{word} : c14/a\n")))
        .collect();
    let (server, slow) = (Server::start(&[]), scratch(&slow, "w0").to_string());
    // More often than there are workers, as the page would send it while its user types.
    for _ in 0..10 {
        let (status, body) = server.send("POST /api/explain", "localhost", JSON, &slow);
        let is_too_slow = status == 503 && body.contains("more than 10 seconds to compile");
        let is_past_a_limit =
            status == 200 && body.contains(r#""severity":"error""#) && body.contains("limit");
        assert!(is_too_slow || is_past_a_limit, "{status}: {body}");
    }
    assert_eq!(
        server.ask("explain", scratch("a : s", "a"))["verdict"],
        "meaningful"
    );
}

#[test]
fn a_grammar_offers_good_and_bad_sentences_of_its_suites() {
    let examples = &Server::start(&[]).ask("open", json!({"grammar": "scratch"}))["examples"];
    let good = [
        "Hanako sees the student with the telescope",
        "the students sleep",
    ];
    assert_eq!(
        *examples,
        json!([good, ["the student sleep", "the sofa sleeps"]].concat())
    );
}

#[test]
fn the_starting_grammar_is_clean_and_passes_its_suite() {
    let [grammar, suite] =
        ["tacg", "suite"].map(|extension| format!("src/app/workbench/scratch.{extension}"));
    assert_eq!(
        crate::common::tacg(&["check", "--strict", "-g", &grammar], "").status,
        0
    );
    assert_eq!(
        crate::common::tacg(&["test", "-g", &grammar, &suite], "").stdout,
        "5 passed, 0 failed\n"
    );
}

#[test]
fn an_edit_reaches_grammars_beside_the_served_one_and_no_other_file() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("project");
    std::fs::create_dir(&folder).unwrap();
    for name in ["main.tacg", "beside.tacg", "notes.txt", "../outside.tacg"] {
        std::fs::write(folder.join(name), "rains : s").unwrap();
    }
    let main = folder.join("main.tacg");
    let server = Server::start(&["-g", main.to_str().unwrap()]);
    let is_read = |name: &str| {
        let edits = json!({main.to_str().unwrap(): format!("include \"{name}\"")});
        let query = json!({"grammar": main, "edits": edits, "sentence": "rains"});
        server.ask("explain", query)["verdict"] == "meaningful"
    };
    assert_eq!(
        ["beside.tacg", "notes.txt", "../outside.tacg"].map(is_read),
        [true, false, false]
    );
}

#[test]
fn an_abandoned_request_is_stopped() {
    let server = Server::start(&["--max-steps", "1000000000000", "--max-memory", "1000"]);
    // Two to the power of 64 calls, in constant memory.
    let calls = (0..64).map(|level| format!("let f{} = \\x. f{level}(f{level}(x))\n", level + 1));
    let endless = format!(
        "let f0 = \\x. x\n{}a : s = f64(a)",
        String::from_iter(calls)
    );
    let endless = scratch(&endless, "a");
    server.ask("check", endless.clone());
    // More than there are workers, which would all stay taken.
    for _ in 0..10 {
        let request = server.begin("POST /api/eval", "localhost", JSON, &endless.to_string());
        std::thread::sleep(std::time::Duration::from_millis(100));
        drop(request);
    }
    let answer = server.ask("eval", scratch("a : s", "a"));
    assert_eq!(answer["verdict"], "meaningful");
}
