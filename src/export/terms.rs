//! Lays out a meaning that has only terms and functions, just as `matrix` would. Each reading in
//! JSON has its text, and this is several times quicker than building a document for it.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::feature::{Form, Part, push_number};

/// Beyond these, `matrix` indents less than it would otherwise.
const DEPTH: usize = 50;
const PARTS: usize = 2_000;
const NAME_WIDTH: usize = 100;

const SPACES: &str = "                                ";

/// Where a part is in the text of the whole on one line.
#[derive(Clone, Default)]
struct Flat {
    bytes: Range<usize>,
    columns: usize,
}

struct Layout {
    line: String,
    /// By part, counting from the first.
    flats: Vec<Flat>,
    first: u32,
    width: usize,
    out: String,
}

/// `None` if the meaning has any other form in it, or is very large.
pub(super) fn laid_out(whole: Part<'_>, width: usize) -> Option<String> {
    if whole.rows() > PARTS {
        return None;
    }
    let mut layout = Layout {
        line: String::with_capacity(8 * whole.rows()),
        flats: vec![Flat::default(); whole.rows()],
        first: whole.index(),
        width,
        out: String::new(),
    };
    if layout.measure(whole, 0)? <= width {
        return Some(layout.line);
    }
    layout.out.reserve(3 * layout.line.len());
    layout.write(whole, 0, 0);
    Some(layout.out)
}

impl Layout {
    fn flat(&self, part: Part<'_>) -> Flat {
        self.flats[(part.index() - self.first) as usize].clone()
    }

    /// Adds a part to the line, and gives its width.
    fn measure(&mut self, part: Part<'_>, depth: usize) -> Option<usize> {
        if depth > DEPTH || part.tag().is_some() {
            return None;
        }
        let start = self.line.len();
        let mut children = part.children();
        let head = children.next();
        let columns = match (part.form(), head) {
            (Form::Symbol, None) => {
                part.push_written_name(&mut self.line);
                let name = &self.line[start..];
                let columns = if name.is_ascii() {
                    name.len()
                } else {
                    name.width()
                };
                Some(columns).filter(|columns| *columns <= NAME_WIDTH)?
            }
            (Form::Variable, None) => {
                self.line.push('X');
                push_number(part.number(), &mut self.line);
                self.line.len() - start
            }
            (Form::Function, Some(pattern)) if pattern.rows() == 1 => {
                self.line.push('λ');
                let pattern = self.measure(pattern, depth + 1)?;
                self.line.push_str(". ");
                pattern + 3 + self.measure(children.next()?, depth + 1)?
            }
            (Form::Term, Some(functor)) if functor.rows() == 1 && part.rows() > 2 => {
                let mut columns = self.measure(functor, depth + 1)?;
                // Only a reserved functor, which is written in quotes, can be an operator.
                if self.line[start..].starts_with('"') && part.operator().is_some() {
                    return None;
                }
                for (position, argument) in children.enumerate() {
                    self.line.push_str(if position == 0 { "(" } else { ", " });
                    columns += 2 + self.measure(argument, depth + 1)?;
                }
                self.line.push(')');
                columns
            }
            _ => return None,
        };
        let bytes = start..self.line.len();
        self.flats[(part.index() - self.first) as usize] = Flat { bytes, columns };
        Some(columns)
    }

    fn new_line(&mut self, indent: usize) {
        self.out.push('\n');
        for _ in 0..indent / SPACES.len() {
            self.out.push_str(SPACES);
        }
        self.out.push_str(&SPACES[..indent % SPACES.len()]);
    }

    /// Writes a part that begins at a column, and that `after` columns of marks follow on its last line.
    fn write(&mut self, part: Part<'_>, column: usize, after: usize) {
        let flat = self.flat(part);
        let mut children = part.children();
        let head = children.next();
        let Some(head) = head.filter(|_| column + flat.columns + after > self.width) else {
            self.out.push_str(&self.line[flat.bytes]);
            return;
        };
        let head = self.flat(head);
        // The `(` of a term, or the `.` of a function.
        self.out
            .push_str(&self.line[flat.bytes.start..=head.bytes.end]);
        if part.form() == Form::Function {
            self.new_line(column + 2);
            return children.for_each(|body| self.write(body, column + 2, after));
        }
        let column = column + head.columns + 1;
        let mut arguments = children.peekable();
        while let Some(argument) = arguments.next() {
            if arguments.peek().is_some() {
                self.write(argument, column, 1);
                self.out.push(',');
                self.new_line(column);
            } else {
                self.write(argument, column, after + 1);
                self.out.push(')');
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};

    use crate::grammar::Grammar;

    #[derive(Clone, Debug)]
    struct Term(String);

    fn term(generator: &mut Gen, depth: u32) -> String {
        let name = *generator
            .choose(&["f", "longer", "読む", "\"New York\"", "X"])
            .unwrap();
        match u8::arbitrary(generator) % 5 {
            _ if depth == 0 => name.to_owned(),
            0 => format!("(\\y. g(y, {}))", term(generator, depth - 1)),
            count => {
                let arguments: Vec<String> =
                    (0..count).map(|_| term(generator, depth - 1)).collect();
                format!("{name}({})", arguments.join(", "))
            }
        }
    }

    impl Arbitrary for Term {
        fn arbitrary(generator: &mut Gen) -> Self {
            Term(term(generator, 3))
        }
    }

    #[test]
    fn terms_are_laid_out_as_a_document_would_be() {
        fn agree(Term(text): Term, width: u8) {
            let grammar = Grammar::parse(&format!("w : s = {text}")).unwrap();
            let reading = grammar.prove("w").unwrap().readings().next();
            let meaning = reading.unwrap().unwrap().meaning;
            let ours = super::laid_out(meaning.part(), width.into());
            assert_eq!(ours.unwrap(), meaning.document(width.into()));
        }
        crate::seeded::check(300, agree as fn(Term, u8));
    }
}
