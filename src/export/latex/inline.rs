//! A line of type as LaTeX, with no character left that TeX would act on.

use std::fmt::Write;

use crate::export::line::{Face, Line};

/// The line for text mode. A formula in it is set as mathematics.
pub(super) fn inline(line: &Line) -> String {
    let runs: Vec<(Face, String)> = line.runs().collect();
    let mut out = String::new();
    for part in runs.chunk_by(|a, b| a.0.is_mathematics() == b.0.is_mathematics()) {
        let set: String = part.iter().map(|(face, text)| run(*face, text)).collect();
        if part[0].0.is_mathematics() {
            _ = write!(out, "${set}$");
        } else {
            out += &set;
        }
    }
    out
}

/// Lines one under another, as one box. The alignment is a column of `tabular`.
pub(super) fn stack(lines: &[Line], alignment: char) -> String {
    if let [line] = lines {
        return format!("\\mbox{{\\strut {}}}", inline(line));
    }
    let rows: Vec<String> = lines
        .iter()
        .map(|line| format!("{{{}}}", inline(line)))
        .collect();
    let rows = rows.join("\\\\\n    ");
    format!("\\begin{{tabular}}[b]{{@{{}}{alignment}@{{}}}}{rows}\\end{{tabular}}")
}

fn run(face: Face, text: &str) -> String {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric());
    match face {
        Face::Roman => escape(text),
        Face::Italic => format!("\\textit{{{}}}", escape(text)),
        Face::Subscript => format!("\\textsubscript{{{}}}", escape(text)),
        Face::Superscript => format!("\\textsuperscript{{{}}}", escape(text)),
        Face::Sign => signs(text),
        Face::Variable if is_plain && text.len() == 1 => text.to_owned(),
        Face::Variable if is_plain => format!("\\mathit{{{text}}}"),
        Face::Variable => format!("\\mbox{{\\itshape {}}}", escape(text)),
        Face::Constant if is_plain => format!("\\mathrm{{{text}}}"),
        Face::Constant => format!("\\mbox{{{}}}", escape(text)),
        Face::Index => format!("_{{{}}}", signs(text)),
    }
}

/// Operators and punctuation for mathematics mode, where TeX does the spacing but for binders.
fn signs(text: &str) -> String {
    if text == " " {
        return "\\,".to_owned();
    }
    let mut out = String::new();
    for character in text.chars() {
        match (character, symbol(character)) {
            (_, Some(command)) => _ = write!(out, "\\{command} "),
            ('.', _) => out += ".\\,",
            ('\'' | '′', _) => out += "{}'",
            ('(' | ')' | ',' | ':' | '=' | '<' | '>' | ' ' | '0'..='9', _) => out.push(character),
            _ => _ = write!(out, "\\mbox{{{}}}", escape(&character.to_string())),
        }
    }
    out
}

/// The text for text mode, with no character left that TeX would act on or join to the next.
fn escape(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match (character, symbol(character)) {
            ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => out.extend(['\\', character]),
            // LuaTeX makes ligatures across an empty group, but not across a kern.
            ('-' | ',', _) if out.ends_with(character) => _ = write!(out, "\\kern0pt{character}"),
            ('<' | '>', _) if out.ends_with(text_command(character).unwrap_or_default()) => {
                _ = write!(
                    out,
                    "\\kern0pt{}",
                    text_command(character).unwrap_or_default()
                );
            }
            (_, Some(command)) => _ = write!(out, "\\ensuremath{{\\{command}}}"),
            _ => match text_command(character) {
                Some(command) => out.push_str(command),
                None => out.push(character),
            },
        }
    }
    out
}

/// These work in every font encoding, among them pdfLaTeX's default, which lacks much of ASCII.
fn text_command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        'ˇ' => r"\textasciicaron{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '"' => r"\texttt{\char34}",
        '\'' => r"\textquotesingle{}",
        '`' => r"\textasciigrave{}",
        '′' => r"\ensuremath{'}",
        '−' => r"\ensuremath{-}",
        '₂' => r"\textsubscript{2}",
        '₃' => r"\textsubscript{3}",
        '₄' => r"\textsubscript{4}",
        '₅' => r"\textsubscript{5}",
        '₆' => r"\textsubscript{6}",
        '₇' => r"\textsubscript{7}",
        '₈' => r"\textsubscript{8}",
        '₉' => r"\textsubscript{9}",
        // LuaTeX takes this one for a sign of a damaged file.
        char::REPLACEMENT_CHARACTER => "?",
        _ => return None,
    })
}

/// The command of a character that only mathematics mode has.
fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '…' => "ldots",
        '•' => "bullet",
        'λ' => "lambda",
        'β' => "beta",
        'ι' => "iota",
        'π' => "pi",
        '⇒' => "Rightarrow",
        '⊢' => "vdash",
        '⊆' => "subseteq",
        '∨' => "vee",
        '∧' => "wedge",
        '¬' => "neg",
        '⊥' => "bot",
        '⊤' => "top",
        '⇑' => "Uparrow",
        '⇓' => "Downarrow",
        '↑' => "uparrow",
        '↓' => "downarrow",
        '⊙' => "odot",
        '⊗' => "otimes",
        '□' => "square",
        '◇' => "Diamond",
        '⊓' => "sqcap",
        '⊔' => "sqcup",
        '×' => "times",
        '∅' => "emptyset",
        '→' => "rightarrow",
        '←' => "leftarrow",
        '↔' => "leftrightarrow",
        '∀' => "forall",
        '∃' => "exists",
        '∈' => "in",
        '≠' => "neq",
        '≤' => "leq",
        '≥' => "geq",
        '⟨' => "langle",
        '⟩' => "rangle",
        _ => return None,
    })
}
