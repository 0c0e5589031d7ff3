//! `tacg export` and `tacg verify`. The formats' real consumers are in `consumers`.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod consumers;
mod dependencies;
mod derivable;
mod displacement;
mod pictures;
mod semantics;
mod verify;

use tacg::{Budget, Exporter, Format, Grammar, Parse, Style};

const GRAMMAR: &str = include_str!("../released/0.1/english.tacg");

const LONG: &str = "every old man that Hanako likes thinks that the dogs chased a woman with the telescope in \
    New York and Taro can walk quickly today.";

/// Words that mean something to one format or another.
const HOSTILE: [&str; 9] = [
    "<script>",
    "a_b^c$d#e~f",
    "50%&{x}",
    "\"it's\"",
    r"\end\N",
    "a\tb",
    "&amp;]]>",
    "--!`",
    "\u{1b}[1m",
];

fn english() -> Grammar {
    common::grammar(GRAMMAR)
}

fn sequent(text: &str) -> Parse {
    tacg::prove_sequent(text, Budget::default())
        .unwrap_or_else(|rejection| panic!("{text}: {rejection}"))
}

/// The first reading of a sentence.
fn export(exporter: Exporter, grammar: &Grammar, sentence: &str) -> String {
    let parse = grammar
        .prove(sentence)
        .unwrap_or_else(|rejection| panic!("{sentence}: {rejection}"));
    exporter.export(parse.readings().take(1).flatten()).unwrap()
}

/// Every format with each of its styles.
fn kinds() -> impl Iterator<Item = (Format, Style)> {
    let pairs = Format::ALL
        .iter()
        .flat_map(|format| Style::ALL.iter().map(|style| (*format, *style)));
    pairs.filter(|(format, style)| format.has(*style))
}

/// A grammar with each hostile word as a word, a category, a feature, a label and a value; and its sentence.
fn hostile() -> (String, String) {
    let quoted =
        HOSTILE.map(|word| format!("\"{}\"", word.replace('\\', r"\\").replace('"', "\\\"")));
    let entries = quoted
        .iter()
        .map(|word| format!("{word} : {word}[f: {word}] = [{word}: {word}]\n"));
    let rules = quoted
        .iter()
        .map(|word| format!("rule s -> s {word} = \\a b. <b, ...a>\n"));
    let grammar = entries.chain(rules).collect::<String>() + "go : s = <>\n";
    (grammar, format!("go {}", HOSTILE.join(" ")))
}
