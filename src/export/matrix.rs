//! A meaning as an attribute-value matrix in plain text. Wide characters count as two columns.

use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::UnicodeWidthStr;

use crate::base::budget::deep;
use crate::feature::{Form, Part, Symbol};
use crate::meaning::Meaning;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// Parts nested more deeply than this go on one line, since indenting them would fill the page.
const DEPTH: usize = 60;
/// Nor is a large meaning indented so far that its spaces could take more bytes than this.
const SPACES: usize = 32 << 20;

struct Page<'a> {
    arena: &'a Arena<'a>,
    /// How far a line may be indented.
    margin: usize,
    /// A break between items if they do not fit a line, and one between attributes, within the margin.
    line: Doc<'a>,
    between: Doc<'a>,
}

impl Meaning {
    /// The meaning as an attribute-value matrix that tries to fit `width` columns. `#1` tags a
    /// shared structure where it is written out, and stands for it elsewhere.
    pub fn matrix(&self, width: usize) -> String {
        super::terms::laid_out(self.part(), width).unwrap_or_else(|| self.document(width))
    }

    pub(super) fn document(&self, width: usize) -> String {
        let arena = &Arena::new();
        let margin = SPACES / self.part().rows();
        let [line, between] = [(arena.line(), " "), (arena.hardline(), ", ")].map(|(near, far)| {
            let near = near.into_doc();
            let far = arena.text(far).into_doc();
            arena.nesting(move |indent| if indent > margin { far } else { near })
        });
        let page = Page {
            arena,
            margin,
            line,
            between,
        };
        deep(|| part(&page, self.part(), 0).pretty(width).to_string())
    }
}

fn part<'a>(page: &Page<'a>, value: Part<'_>, depth: usize) -> Doc<'a> {
    let arena = page.arena;
    let inner = |child: Part<'_>| deep(|| part(page, child, depth + 1));
    let line = || {
        if depth < DEPTH {
            page.line.clone()
        } else {
            arena.space()
        }
    };
    let row = |items: Vec<Doc<'a>>, separator: &'static str| {
        arena
            .intersperse(items, arena.text(separator) + line())
            .align()
            .group()
    };
    let mut children: Vec<Doc<'a>> = Vec::new();
    if value.form() != Form::Structure {
        children.extend(value.children().map(inner));
    }
    let body = match value.form() {
        Form::Term if value.operator().is_some() => operation(page, value, children),
        Form::Symbol => arena.text(value.written_name()),
        Form::Bottom => arena.text("⊥"),
        Form::Reference => arena.text(format!("#{}", value.number())),
        Form::Variable => {
            arena.text(format!("X{}", value.number()))
                + children.pop().map(|marker| arena.text(" ⊆ ") + marker)
        }
        Form::Structure => structure(page, value, depth),
        Form::Function => {
            let body = children.pop();
            let pattern = children.pop();
            (arena.text("λ") + pattern + "." + (line() + body).nest(2))
                .align()
                .group()
        }
        Form::Term => {
            let functor = children.remove(0);
            let is_function = value
                .children()
                .next()
                .is_some_and(|functor| functor.form() == Form::Function);
            (if is_function {
                functor.parens()
            } else {
                functor
            }) + row(children, ",").parens()
        }
        Form::Disjunction => row(children, " ∨"),
        form => {
            if matches!(form, Form::OpenList | Form::OpenSet) {
                let tail = children.pop();
                children.push(arena.text("...") + tail);
            }
            if matches!(form, Form::List | Form::OpenList) {
                row(children, ",").angles()
            } else {
                row(children, ",").braces()
            }
        }
    };
    arena.nil() + value.tag().map(|tag| arena.text(format!("#{tag} "))) + body
}

/// `A ; B`, `A & B`, `A ⊆ B` or `...A`, given the functor and the operands of its term.
fn operation<'a>(page: &Page<'a>, term: Part<'_>, children: Vec<Doc<'a>>) -> Doc<'a> {
    let mut whole = page.arena.nil();
    let Some(operator) = term.operator() else {
        return whole;
    };
    let operands = term.children().zip(children).skip(1);
    for (position, (operand, written)) in operands.enumerate() {
        whole += operator.marks()[position.min(1)];
        whole += if operand.is_looser_than(operator) {
            written.parens()
        } else {
            written
        };
    }
    whole
}

fn structure<'a>(page: &Page<'a>, value: Part<'_>, depth: usize) -> Doc<'a> {
    let arena = page.arena;
    let inner = |child: Part<'_>| deep(|| part(page, child, depth + 1));
    let (mut rows, mut rest): (Vec<(String, Doc<'a>)>, _) = (Vec::new(), None);
    for child in value.children() {
        match child.label_symbol() {
            Symbol::REST => rest = Some(arena.text("...") + inner(child)),
            Symbol::LABELLED => rows.extend(child.children().filter_map(|pair| {
                Some((
                    pair.children().next()?.to_string(),
                    inner(pair.children().nth(1)?),
                ))
            })),
            _ => rows.push((child.label().into_owned(), inner(child))),
        }
    }
    let column = rows.iter().map(|(label, _)| label.width()).max();
    let column = column
        .filter(|column| depth < DEPTH && *column <= page.margin)
        .unwrap_or(0);
    let sort = (value.symbol() != Symbol::TOP).then(|| arena.text(value.written_name()));
    let rows = rows.into_iter().map(|(label, value)| {
        let padding = " ".repeat(column.saturating_sub(label.width()) + 1);
        arena.text(label) + ":" + padding + value.align()
    });
    let between = if depth < DEPTH {
        page.between.clone()
    } else {
        arena.text(", ")
    };
    arena
        .intersperse(sort.into_iter().chain(rows).chain(rest), between)
        .align()
        .brackets()
}
