//! One page that loads nothing and runs no script. A subproof folds because it is a `<details>`.

use std::fmt::Write;

use super::avm::avm;
use super::exhibit::Section;
use super::figure::Words;
use super::layout::Layout;
use super::line::{Face, Line, markup};
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::svg;
use super::working::{Step, working};
use crate::base::budget::{Limit, deep};
use crate::base::text::shorten;
use crate::lattice::excerpt;

const STYLE: &str = include_str!("page.css");
/// How many characters of its words a folded subproof shows.
const FOLDED: usize = 200;

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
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
            .try_for_each(|section| write_section(options, section, &mut body, limit))?;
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
    limit: &mut SizeLimit,
) -> Result<(), Limit> {
    let layout = Layout::new(section.proof, options, Ruler::Print, limit)?;
    out.push_str("<section>\n");
    if let Some(title) = &section.title {
        _ = writeln!(out, "<h2>{title}</h2>");
    }
    for (name, root) in &layout.trees {
        if let Some(name) = name {
            _ = writeln!(out, "<p class=\"name\">{}:</p>", inline(name));
        }
        out.push_str("<div class=\"tree\">");
        step(&layout, *root, &section.proof.checked().lattice.text, out);
        out.push_str("</div>\n");
    }
    let term = if options.eta_short {
        section.proof.eta_short().0.term()
    } else {
        section.proof.term()
    };
    limit.take(term.len())?;
    _ = writeln!(
        out,
        "<h3>Term</h3>\n<p class=\"term\">{}</p>",
        markup(&term)
    );
    let steps = working(section, options, Ruler::Print, limit)?;
    if !steps.is_empty() {
        let title = if options.reduction {
            "Reduction"
        } else {
            "Formula"
        };
        _ = writeln!(out, "<h3>{title}</h3>\n<table class=\"working\">");
        for Step { sign, line } in &steps {
            _ = writeln!(
                out,
                "<tr><td>{}</td><td>{}</td></tr>",
                inline(sign),
                inline(line)
            );
        }
        out.push_str("</table>\n");
    }
    if let Some(meaning) = section.matrix() {
        let matrix = svg::of_matrix(&avm(meaning, limit)?, &shorten(&meaning.to_string(), 1_000));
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
        let words = block.words.as_ref().map(|words| match words {
            Words::Span(span) => {
                excerpt(text, &(span.start..span.end.min(span.start + FOLDED + 1)))
            }
            Words::String(string) => string.to_string(),
        });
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
        Face::Roman | Face::Sign | Face::Constant => markup(&text),
        Face::Italic | Face::Variable => format!("<i>{}</i>", markup(&text)),
        Face::Subscript | Face::Index => format!("<sub>{}</sub>", markup(&text)),
        Face::Superscript => format!("<sup>{}</sup>", markup(&text)),
    };
    line.text_runs().map(run).collect()
}
