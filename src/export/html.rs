//! One page that loads nothing and runs no script. A subproof folds because it is a `<details>`.

use std::fmt::Write;

use super::avm::avm;
use super::layout::Layout;
use super::line::{Face, Line, markup};
use super::ruler::Ruler;
use super::{Exporter, Room, Section, svg};
use crate::base::budget::{Limit, deep};
use crate::base::text::shorten;
use crate::lattice::excerpt;

const STYLE: &str = include_str!("page.css");
/// How many characters of its words a folded subproof shows.
const FOLDED: usize = 200;

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    room: &mut Room,
) -> Result<String, Limit> {
    let mut body = format!("<div class=\"tacg {}\">\n", options.style);
    for alike in sections.chunk_by(|_, next| !next.opens) {
        _ = writeln!(
            body,
            "<h1>{}</h1>\n<div class=\"readings\">",
            markup(alike[0].proof.input())
        );
        alike
            .iter()
            .try_for_each(|section| write_section(options, section, &mut body, room))?;
        body.push_str("</div>\n");
    }
    body.push_str("</div>\n");
    if options.fragment {
        return Ok(format!("<style>\n{STYLE}</style>\n{body}"));
    }
    let title = markup(sections[0].proof.input());
    Ok(format!(
        r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
{body}</body>
</html>
"#
    ))
}

fn write_section(
    options: &Exporter,
    section: &Section<'_>,
    out: &mut String,
    room: &mut Room,
) -> Result<(), Limit> {
    let layout = Layout::new(section.proof, options, Ruler::Print, room)?;
    out.push_str("<section>\n");
    out.extend(
        section
            .title
            .as_ref()
            .map(|title| format!("<h2>{title}</h2>\n")),
    );
    for (name, root) in &layout.trees {
        out.extend(
            name.as_ref()
                .map(|name| format!("<p class=\"name\">{}:</p>\n", inline(name))),
        );
        out.push_str("<div class=\"tree\">");
        step(&layout, *root, &section.proof.checked().lattice.text, out);
        out.push_str("</div>\n");
    }
    let term = section.proof.term();
    room.take(term.len())?;
    _ = writeln!(
        out,
        "<h3>Term</h3>\n<p class=\"term\">{}</p>",
        markup(&term)
    );
    if let Some(meaning) = section.meaning {
        let matrix = svg::of_matrix(&avm(meaning, room)?, &shorten(&meaning.to_string(), 1_000));
        _ = writeln!(
            out,
            "<h3>Meaning</h3>\n<div class=\"meaning\">{matrix}</div>"
        );
    }
    out.push_str("</section>\n");
    Ok(())
}

fn step(layout: &Layout, index: usize, text: &str, out: &mut String) {
    let block = &layout.blocks[index];
    let label = block
        .label
        .as_ref()
        .map(inline)
        .filter(|label| !label.is_empty());
    let label = label.map_or(String::new(), |label| {
        format!("<span class=\"label\">{label}</span>")
    });
    let kind = match (&block.label, block.apart) {
        (None, _) => " hypothesis",
        (_, Some(_)) => " stub",
        _ => "",
    };
    _ = write!(
        out,
        "<div class=\"step{kind}\" data-step=\"{}\">",
        block.step
    );
    if block.premises.is_empty() {
        let word = block.word.as_ref().map_or(String::new(), inline);
        _ = write!(
            out,
            "<div class=\"word\">{word}</div><div class=\"bar\">{label}</div>"
        );
    } else {
        let words = block
            .span
            .as_ref()
            .map(|span| excerpt(text, &(span.start..span.end.min(span.start + FOLDED + 1))));
        let words = markup(&shorten(words.as_deref().unwrap_or("⋮"), FOLDED));
        _ = write!(
            out,
            "<details open><summary title=\"Fold or unfold\"><span class=\"word\">{words}</span>"
        );
        _ = write!(
            out,
            "<span class=\"bar\">{label}</span></summary><div class=\"premises\">"
        );
        block
            .premises
            .iter()
            .for_each(|(premise, _)| deep(|| step(layout, *premise, text, out)));
        out.push_str("</div></details>");
    }
    block
        .lines
        .iter()
        .for_each(|line| _ = write!(out, "<div>{}</div>", inline(line)));
    out.push_str("</div>\n");
}

fn inline(line: &Line) -> String {
    let run = |(face, text): (Face, String)| match face {
        Face::Roman => markup(&text),
        Face::Italic => format!("<i>{}</i>", markup(&text)),
        Face::Subscript => format!("<sub>{}</sub>", markup(&text)),
        Face::Superscript => format!("<sup>{}</sup>", markup(&text)),
    };
    line.runs().map(run).collect()
}
