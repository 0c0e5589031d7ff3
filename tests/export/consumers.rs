//! Each format, read by the program that it is for.

use std::fs;
use std::path::Path;
use std::process::Command;

use tacg::{Exporter, Format, Grammar, Reading, Style};

use crate::common::grammar;
use crate::{HOSTILE, LONG, english, hostile};

pub const JAPANESE: &str =
    "花子がデパートでクレジットカードで彼の書いた本を買って太郎が母に手紙を渡されたと言っていた";

/// Every kind of value.
const VALUES: &str = r"sort a, b < c
x : s = c[one: T & [two: <a, [three: T], ...R>], set: {[p: q], b}, or: f(<= c) | g, fun: \y. h([k: y]), none: ⊥,
  signs: ⇑⇓↑↓∅→←∀∃∧⊤∈⊗, empty: []]";

/// A short and a long sentence in both languages, the hostile words, and the values.
fn readings() -> Vec<Reading> {
    let (japanese, (words, sentence)) = (Grammar::load("iijima").unwrap(), hostile());
    let inputs = [
        (english(), "every dog puts Taro on Hanako"),
        (english(), LONG),
        (japanese.clone(), "太郎が花子を愛していた"),
        (japanese, JAPANESE),
        (grammar(&words), &sentence),
        (grammar(VALUES), "x"),
    ];
    inputs
        .iter()
        .map(|(grammar, sentence)| {
            grammar
                .prove(sentence)
                .unwrap()
                .readings()
                .next()
                .unwrap()
                .unwrap()
        })
        .collect()
}

fn export(format: Format, style: Style) -> String {
    Exporter::new(format)
        .style(style)
        .terms(style == Style::Natural)
        .meanings(true)
        .export(readings())
        .unwrap()
}

/// What the program wrote to standard output and to standard error.
fn run(folder: &Path, program: &str, arguments: &[&str]) -> (String, String) {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .output()
        .expect(program);
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success(), "{program}: {stdout}{stderr}");
    (stdout, stderr)
}

/// Requires each word to be shown, besides in the sentence's heading.
fn assert_shows_words(shown: &str) {
    let shown = shown.replace(char::is_whitespace, "");
    let plain = HOSTILE
        .iter()
        .filter(|word| !word.contains(char::is_control));
    for word in plain.chain(&["telescope", "quickly", "クレジットカード", "手紙"]) {
        assert!(shown.matches(word).count() > 1, "{word} in {shown}");
    }
}

#[test]
#[ignore = "needs lualatex and pdftotext"]
fn lualatex_sets_documents_and_fragments() {
    let folder = tempfile::tempdir().unwrap();
    let fragment = Exporter::new(Format::Latex)
        .fragment(true)
        .export(readings())
        .unwrap();
    let article = format!(
        "\\documentclass{{article}}\\usepackage{{ebproof,luatexja}}\\begin{{document}}\n{fragment}\\end{{document}}"
    );
    let documents = [
        export(Format::Latex, Style::Natural),
        article,
        export(Format::Latex, Style::Sequent),
    ];
    for (number, document) in documents.iter().enumerate() {
        fs::write(folder.path().join("proof.tex"), document).unwrap();
        run(
            folder.path(),
            "lualatex",
            &["-interaction=nonstopmode", "-halt-on-error", "proof.tex"],
        );
        let log = String::from_utf8_lossy(&fs::read(folder.path().join("proof.log")).unwrap())
            .into_owned();
        assert!(
            !log.contains("Missing character") && !log.contains("Overfull"),
            "{log}"
        );
        let (shown, _) = run(folder.path(), "pdftotext", &["-raw", "proof.pdf", "-"]);
        // A premise can be lost without an error, so the steps are counted.
        for label in ["/E", "/L", "rule", "Ax"] {
            assert_eq!(
                shown.matches(label).count(),
                document.matches(&format!("footnotesize {label}")).count(),
                "{label}"
            );
        }
        if number < 2 {
            assert_shows_words(&shown);
        }
    }
}

/// Letters of the IPA, accents, and what pdfLaTeX's default encoding lacks.
const LETTERS: &str = "ʃəˈkɑːɡoʊ ðɛ̃ŋkʰ ʔt͡ʃɹn̩ʤβθɫɲ čœurễ þą«»<|>\"it's\"";

/// Each style with all that it can show, of proofs that have every rule between them.
fn new_styles(is_fragment: bool) -> Vec<String> {
    let typed = grammar(crate::semantics::GRAMMAR);
    let sentences = ["two man likes Mary Jane", "the bank sings quickly"];
    let reading = |sentence: &str| {
        typed
            .prove(sentence)
            .unwrap()
            .readings()
            .next()
            .unwrap()
            .unwrap()
    };
    let word = format!("\"{}\"", LETTERS.replace('"', "\\\""));
    let phonetic = grammar(&format!("{word} : s"));
    let mut parts = Vec::new();
    for style in Style::ALL {
        let exporter = Exporter::new(Format::Latex)
            .style(*style)
            .fragment(is_fragment)
            .terms(true);
        let full = exporter
            .formulas(true)
            .types(true)
            .reduction(true)
            .names(true)
            .eta_short(true);
        parts.push(full.export(sentences.map(reading)).unwrap());
        let mut proofs = Vec::from(
            crate::displacement::SEQUENTS.map(|input| crate::sequent(input).proof(0).unwrap()),
        );
        proofs.extend(phonetic.prove(LETTERS).unwrap().proof(0));
        parts.push(exporter.export(proofs).unwrap());
    }
    parts
}

/// Compiles a document, and gives its text.
fn typeset(program: &str, document: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("proof.tex"), document).unwrap();
    run(
        folder.path(),
        program,
        &["-interaction=nonstopmode", "-halt-on-error", "proof.tex"],
    );
    let log = fs::read(folder.path().join("proof.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(!log.contains("Missing character"), "{log}");
    run(folder.path(), "pdftotext", &["-raw", "proof.pdf", "-"]).0
}

#[test]
#[ignore = "needs pdflatex, tipa and pdftotext"]
fn pdflatex_sets_fragments_with_the_packages_that_they_name() {
    let mut fragments = new_styles(true);
    let exporter = Exporter::new(Format::Latex)
        .fragment(true)
        .terms(true)
        .meanings(true);
    fragments.push(crate::export(
        exporter,
        &english(),
        "Taro walks in New York",
    ));
    for fragment in fragments {
        let header = fragment.lines().next().unwrap();
        let packages = header
            .strip_prefix("% For pdflatex or lualatex, with ")
            .expect(header);
        let article = format!(
            "\\documentclass{{article}}{packages}\n\\begin{{document}}\n{fragment}\\end{{document}}"
        );
        assert!(typeset("pdflatex", &article).contains("np"));
    }
}

#[test]
#[ignore = "needs lualatex, a font with the IPA, and pdftotext"]
fn lualatex_sets_the_new_styles_and_the_ipa() {
    // One run for all, with the preamble of the document that has trees and every letter.
    let documents = new_styles(false);
    let body = |document: &String| {
        document
            .split_once("\\begin{document}")
            .unwrap()
            .1
            .replace("\\end{document}", "")
    };
    let (preamble, _) = documents[1].split_once("\\begin{document}").unwrap();
    assert!(documents[5].contains("\\usepackage{tikz}"));
    let bodies: String = documents.iter().map(body).collect();
    let shown = typeset(
        "lualatex",
        &format!("{preamble}\\usepackage{{tikz}}\\begin{{document}}{bodies}\\end{{document}}"),
    );
    for part in ["≥", "Lex", "ʃ", "ə", "ʔ", "quantifier"] {
        assert!(shown.contains(part), "{part} in {shown}");
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_graphs() {
    let folder = tempfile::tempdir().unwrap();
    for style in Style::ALL {
        fs::write(folder.path().join("proof.dot"), export(Format::Dot, *style)).unwrap();
        let (pictures, warnings) = run(folder.path(), "dot", &["-Tsvg", "proof.dot"]);
        assert_eq!((pictures.matches("</svg>").count(), &*warnings), (6, ""));
        let mut shown = String::new();
        for picture in pictures
            .split_inclusive("</svg>")
            .filter_map(|text| Some(&text[text.find("<svg")?..]))
        {
            let document = roxmltree::Document::parse(picture).unwrap();
            shown.extend(
                document
                    .descendants()
                    .filter(|node| node.has_tag_name("text"))
                    .filter_map(|node| node.text()),
            );
        }
        assert_shows_words(&shown);
    }
}

#[test]
#[ignore = "needs xmllint"]
fn xmllint_reads_pictures() {
    let folder = tempfile::tempdir().unwrap();
    for style in Style::ALL {
        fs::write(folder.path().join("proof.svg"), export(Format::Svg, *style)).unwrap();
        assert_shows_words(
            &run(
                folder.path(),
                "xmllint",
                &["--xpath", "string(/*)", "proof.svg"],
            )
            .0,
        );
    }
}

#[test]
#[ignore = "needs python3 with the conllu package"]
fn conllu_reads_dependencies() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("proof.conllu"),
        export(Format::Conllu, Style::Natural),
    )
    .unwrap();
    let script = "
import conllu
size = lambda tree: 1 + sum(map(size, tree.children))
for words in conllu.parse(open('proof.conllu', encoding='utf-8').read()):
    assert size(words.to_tree()) == len(words)
    text = ''.join(word['form'] + ('' if word['misc'] else ' ') for word in words)
    assert text.strip() == words.metadata['text'], text
    print(text, text)";
    assert_shows_words(&run(folder.path(), "python3", &["-X", "utf8", "-c", script]).0);
}

#[test]
#[ignore = "needs Chromium, and the fonts Latin Modern and Noto Serif CJK"]
fn in_a_browser_nothing_overlaps_and_subproofs_fold() {
    let folder = tempfile::tempdir().unwrap();
    let pictures: String = Style::ALL
        .iter()
        .map(|style| export(Format::Svg, *style))
        .collect();
    let additions = format!(
        "{pictures}<script>{}</script></body>",
        include_str!("inspect.js")
    );
    for style in [Style::Natural, Style::Sequent] {
        let page = folder.path().join("proof.html");
        fs::write(
            &page,
            export(Format::Html, style).replace("</body>", &additions),
        )
        .unwrap();
        let profile = format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        );
        let arguments = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            &profile,
            "--dump-dom",
            page.to_str().unwrap(),
        ];
        let (dom, _) = run(folder.path(), "chromium", &arguments);
        assert!(
            dom.contains("<body>faults: []"),
            "{}",
            &dom[dom.find("<body>").unwrap()..]
        );
    }
}
