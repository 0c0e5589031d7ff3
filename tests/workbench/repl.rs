//! The prompt, fed from a pipe. `.ci/checks/repl.py` drives it on a terminal.

use crate::common::tacg;

#[test]
fn a_session() {
    let script = r"she sleeps
:add sleeps np\s
:add sleeps : np\s = \x. sleep(x)
she sleeps
:word bank
:chek
:check
:goal np[
:goal np
:prove the dog
:sequent a => a
:undo
:add cat : n
:quit
never read";
    let output = tacg(&["repl", "-g", "tests/workbench/agreement.tacg"], script);
    assert_eq!(output.status, 0);
    insta::assert_snapshot!(output.stdout.replace("tests/workbench/", ""));
}

#[test]
fn a_broken_grammar_keeps_the_prompt_and_the_additions() {
    let folder = tempfile::tempdir().unwrap();
    let [broken, saved, suite] =
        ["broken.tacg", "saved.tacg", "a.suite"].map(|name| folder.path().join(name));
    std::fs::write(&broken, "rains s").unwrap();
    std::fs::write(&saved, "snows : s").unwrap();
    std::fs::write(&suite, "pours\nsnows").unwrap();
    let [broken, file, suite] = [&broken, &saved, &suite].map(|path| path.to_str().unwrap());
    let script = format!(":add pours : s\npours\n:load {file}\n:save {file}\n:test {suite}\n");
    let output = tacg(&["repl", "-g", broken], script).stdout;
    assert!(
        output.contains("no grammar has loaded yet") && output.ends_with("2 passed, 0 failed\n"),
        "{output}"
    );
    assert_eq!(
        std::fs::read_to_string(saved).unwrap(),
        "snows : s\npours : s\n"
    );
}
