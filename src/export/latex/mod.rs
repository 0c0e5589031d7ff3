//! LaTeX: trees by `ebproof`, nets by TikZ, and text that is not Latin by `luatexja`. In a document
//! each proof has a page of its own size, so nothing is cut off.

mod inline;
mod letters;
mod preamble;
mod tikz;

use std::fmt::Write;

use super::avm::{Cell, Fence, Row, avm};
use super::exhibit::Section;
use super::format::Style;
use super::layout::Layout;
use super::line::Line;
use super::net::Net;
use super::net_drawing;
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use super::working::{Step, working};
use crate::base::budget::Limit;
use inline::{inline, stack};
use tikz::Picture;

const RULER: Ruler = Ruler::Print;

pub(super) fn write(
    options: &Exporter,
    sections: &[Section<'_>],
    limit: &mut SizeLimit,
) -> Result<String, Limit> {
    let mut body = String::new();
    for section in sections {
        let is_alone = sections.len() == 1;
        let mut parts = match options.style {
            Style::Net => net(options, section, is_alone, limit)?,
            Style::Natural | Style::Sequent | Style::Judgments => {
                trees(options, section, is_alone, limit)?
            }
        };
        parts.extend(table(
            &working(section, options, RULER, limit)?,
            options.fragment,
        ));
        if let Some(meaning) = section.matrix() {
            parts.push(format!("${}$", matrix(&avm(meaning, limit)?)));
        }
        if options.fragment {
            // As paragraphs, so that a page may break between them.
            let paragraphs = parts.join("\n\\par\\bigskip\n");
            _ = writeln!(
                body,
                "\\begin{{flushleft}}\n{paragraphs}\n\\end{{flushleft}}"
            );
        } else {
            body += "\\begin{tacgpage}\\begin{tabular}{@{}l@{}}\n";
            body += &parts.join("\n\\\\\\noalign{\\bigskip}\n");
            body += "\n\\end{tabular}\\end{tacgpage}\n";
        }
    }
    Ok(if options.fragment {
        preamble::fragment(&body)
    } else {
        preamble::document(&body)
    })
}

/// The lines as one part, if there are any.
fn paragraph(lines: &[Line]) -> Option<String> {
    (!lines.is_empty()).then(|| stack(lines, 'l'))
}

/// A working, with its signs in a column. In a fragment each line is a box, so that a page may break between them.
fn table(steps: &[Step], is_fragment: bool) -> Option<String> {
    let has_signs = steps.iter().any(|step| !step.sign.is_empty());
    let row = |Step { sign, line }: &Step| {
        let sign = if has_signs {
            format!("\\makebox[2em][l]{{{}}}", inline(sign))
        } else {
            String::new()
        };
        format!("\\mbox{{{sign}{}}}", inline(line))
    };
    let rows = steps.iter().map(row).collect::<Vec<_>>().join("\\\\\n");
    match (steps, is_fragment) {
        ([], _) => None,
        (_, true) => Some(rows),
        (_, false) => Some(format!(
            "\\begin{{tabular}}{{@{{}}l@{{}}}}\n{rows}\n\\end{{tabular}}"
        )),
    }
}

/// The captions, the tree, and the subproofs that are set apart.
fn trees(
    options: &Exporter,
    section: &Section<'_>,
    is_alone: bool,
    limit: &mut SizeLimit,
) -> Result<Vec<String>, Limit> {
    let layout = Layout::new(section.proof, options, RULER, limit)?;
    let mut parts = Vec::from_iter(paragraph(&layout.captions(section, is_alone)));
    for (name, root) in &layout.trees {
        let name = name
            .as_ref()
            .map(|name| format!("{}:\\\\*\n", inline(name)));
        parts.push(name.unwrap_or_default() + &tree(&layout, *root));
    }
    Ok(parts)
}

/// The captions, the net, and any term.
fn net(
    options: &Exporter,
    section: &Section<'_>,
    is_alone: bool,
    limit: &mut SizeLimit,
) -> Result<Vec<String>, Limit> {
    let options = options.features(false);
    let setter = Typesetter::new(section.proof, &options, RULER);
    let most = RULER.columns(options.columns());
    let mut parts = Vec::from_iter(paragraph(&section.captions(!is_alone, RULER, most)));
    let mut picture = Picture::default();
    net_drawing::draw(&mut picture, &Net::new(&setter, limit)?, most);
    parts.push(picture.finish());
    if let Some(term) = setter.term(section.proof.root()) {
        parts.extend(paragraph(&RULER.wrap(&term, most)));
    }
    Ok(parts)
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
        if let Some(word) = &block.word {
            _ = writeln!(
                out,
                "  \\hypo{{{}}}",
                stack(std::slice::from_ref(word), 'c')
            );
        }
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

fn matrix(row: &Row) -> String {
    let cell = |cell: &Cell| match cell {
        Cell::Text(line) => format!("\\mbox{{{}}}", inline(line)),
        Cell::Tag(number) => format!("\\,{{\\fboxsep=1.5pt\\fbox{{\\scriptsize {number}}}}}\\,"),
        Cell::Table(fence, rows) => {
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
    row.0.iter().map(cell).collect()
}
