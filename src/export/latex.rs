//! A document for LuaLaTeX: trees by `ebproof`, and text that is not Latin by `luatexja`. Each
//! proof has a page of its own size, so nothing is cut off.

use std::fmt::Write;

use super::avm::{Fence, Item, Row, avm};
use super::layout::Layout;
use super::line::{Face, Line};
use super::ruler::Ruler;
use super::{Exporter, Room, Section};
use crate::base::budget::Limit;

const PREAMBLE: &str = r"% Compile with lualatex.
\documentclass[border=8pt, multi=tacgpage]{standalone}
\usepackage{ebproof}
\usepackage{luatexja}
\newenvironment{tacgpage}{}{}
\begin{document}
";

const FRAGMENT: &str = "% Needs the package ebproof, and luatexja for text that is not Latin.\n";

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    room: &mut Room,
) -> Result<String, Limit> {
    let mut out = String::from(if options.fragment { FRAGMENT } else { PREAMBLE });
    for section in sections {
        let layout = Layout::new(section.proof, options, Ruler::Print, room)?;
        let captions = layout.captions(section, sections.len() == 1);
        let mut parts = Vec::from_iter((!captions.is_empty()).then(|| stack(&captions, 'l')));
        for (name, root) in &layout.trees {
            let name = name
                .as_ref()
                .map(|name| format!("{}:\\\\*\n", inline(name)));
            parts.push(name.unwrap_or_default() + &tree(&layout, *root));
        }
        if let Some(meaning) = section.meaning {
            parts.push(format!("${}$", matrix(&avm(meaning, room)?)));
        }
        _ = if options.fragment {
            // As paragraphs, so that a page may break between them.
            writeln!(
                out,
                "\\begin{{flushleft}}\n{}\n\\end{{flushleft}}",
                parts.join("\n\\par\\bigskip\n")
            )
        } else {
            let rows = parts.join("\n\\\\\\noalign{\\bigskip}\n");
            writeln!(
                out,
                "\\begin{{tacgpage}}\\begin{{tabular}}{{@{{}}l@{{}}}}\n{rows}\n\\end{{tabular}}\\end{{tacgpage}}"
            )
        };
    }
    Ok(out
        + if options.fragment {
            ""
        } else {
            "\\end{document}\n"
        })
}

/// Each statement is a box in ebproof's math mode. In its text mode luatexja puts glue between the
/// boxes on ebproof's stack, and premises vanish without an error.
fn tree(layout: &Layout, root: usize) -> String {
    let mut out = String::from("\\begin{prooftree}[ separation=1em, label separation=0.2em]\n");
    for (block, _) in layout.placed(root) {
        let statement = stack(&block.lines, 'c');
        let Some(label) = &block.label else {
            _ = writeln!(out, "  \\hypo{{{statement}}}");
            continue;
        };
        out.extend(
            block
                .word
                .as_ref()
                .map(|word| format!("  \\hypo{{{}}}\n", stack(std::slice::from_ref(word), 'c'))),
        );
        let premises = block.premises.len() + usize::from(block.word.is_some());
        let dashed = if block.apart.is_some() {
            "[dashed]"
        } else {
            ""
        };
        let label = if label.is_empty() {
            String::new()
        } else {
            format!("[{{\\footnotesize {}}}]", inline(label))
        };
        _ = writeln!(out, "  \\infer{dashed}{{{premises}}}{label}{{{statement}}}");
    }
    out + "\\end{prooftree}"
}

fn stack(lines: &[Line], alignment: char) -> String {
    if let [line] = lines {
        return format!("\\mbox{{\\strut {}}}", inline(line));
    }
    let rows: Vec<String> = lines
        .iter()
        .map(|line| format!("{{{}}}", inline(line)))
        .collect();
    format!(
        "\\begin{{tabular}}[b]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}",
        rows.join("\\\\\n    ")
    )
}

fn matrix(row: &Row) -> String {
    let item = |item: &Item| match item {
        Item::Text(line) => format!("\\mbox{{{}}}", inline(line)),
        Item::Tag(number) => format!("\\,{{\\fboxsep=1.5pt\\fbox{{\\scriptsize {number}}}}}\\,"),
        Item::Table(fence, rows) => {
            let [open, close] = match fence {
                Fence::Square => ["[", "]"],
                Fence::Round => ["(", ")"],
                Fence::Angle => ["\\langle", "\\rangle"],
                Fence::Curly => ["\\{", "\\}"],
            };
            let is_labelled = rows.iter().any(|(label, _)| label.is_some());
            let row = |(label, row): &(Option<Line>, Row)| match label {
                Some(label) => format!("\\mbox{{{}}} & {}", inline(label), matrix(row)),
                None if is_labelled => {
                    format!("\\multicolumn{{2}}{{@{{\\,}}l@{{\\,}}}}{{{}}}", matrix(row))
                }
                None => matrix(row),
            };
            let rows = rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n");
            let columns = if is_labelled { "ll" } else { "l" };
            format!(
                "\\left{open}\\begin{{array}}{{@{{\\,}}{columns}@{{\\,}}}}\n{rows}\n\\end{{array}}\\right{close}"
            )
        }
    };
    row.0.iter().map(item).collect()
}

fn inline(line: &Line) -> String {
    let run = |(face, text): (Face, String)| match face {
        Face::Roman => escape(&text),
        Face::Italic => format!("\\textit{{{}}}", escape(&text)),
        Face::Subscript => format!("\\textsubscript{{{}}}", escape(&text)),
        Face::Superscript => format!("\\textsuperscript{{{}}}", escape(&text)),
    };
    line.runs().map(run).collect()
}

/// The text for text mode, with no character left that TeX would act on or join to the next.
fn escape(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => out.extend(['\\', character]),
            // LuaTeX makes ligatures across an empty group, but not across a kern.
            '-' | '<' | '>' | ',' if out.ends_with(character) => {
                _ = write!(out, "\\kern0pt{character}")
            }
            _ => match command(character) {
                Some(command) => out.push_str(command),
                None => out.push(character),
            },
        }
    }
    out
}

fn command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '"' => r"\textquotedbl{}",
        '\'' => r"\textquotesingle{}",
        '`' => r"\textasciigrave{}",
        '…' => r"\ensuremath{\ldots}",
        '•' => r"\ensuremath{\bullet}",
        'λ' => r"\ensuremath{\lambda}",
        '⇒' => r"\ensuremath{\Rightarrow}",
        '⊆' => r"\ensuremath{\subseteq}",
        '∨' => r"\ensuremath{\vee}",
        '⊥' => r"\ensuremath{\bot}",
        '⇑' => r"\ensuremath{\Uparrow}",
        '⇓' => r"\ensuremath{\Downarrow}",
        '↑' => r"\ensuremath{\uparrow}",
        '↓' => r"\ensuremath{\downarrow}",
        '∅' => r"\ensuremath{\emptyset}",
        '→' => r"\ensuremath{\rightarrow}",
        '←' => r"\ensuremath{\leftarrow}",
        '∀' => r"\ensuremath{\forall}",
        '∃' => r"\ensuremath{\exists}",
        '∧' => r"\ensuremath{\wedge}",
        '⊤' => r"\ensuremath{\top}",
        '∈' => r"\ensuremath{\in}",
        '⊗' => r"\ensuremath{\otimes}",
        '⟨' => r"\ensuremath{\langle}",
        '⟩' => r"\ensuremath{\rangle}",
        // LuaTeX takes this one for a sign of a damaged file.
        char::REPLACEMENT_CHARACTER => "?",
        _ => return None,
    })
}
