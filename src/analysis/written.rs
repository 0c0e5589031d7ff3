//! Reads declarations again from a grammar's sources, for what its tables do not keep: where a word
//! stands in its list, and the names with which a category was written.

use crate::base::compile_meter::CompileMeter;
use crate::base::text::{Source, Span};
use crate::grammar::Tables;
use crate::morphology::LexemeId;
use crate::syntax;
use crate::syntax::spelling::Head;
use crate::syntax::tree::Declaration;

const DISPLACEMENT: &str = "\nlogic displacement";

/// Whether a text begins with the first line of a declaration.
fn begins_declaration(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_whitespace() && !"%)]}".contains(first))
}

/// Where the declaration that holds an offset begins.
fn start_of_declaration(text: &str, offset: usize) -> usize {
    let line_start = |end: usize| text[..end].rfind('\n').map_or(0, |newline| newline + 1);
    let mut start = line_start(offset);
    while start > 0 && !begins_declaration(&text[start..]) {
        start = line_start(start - 1);
    }
    start
}

/// The declaration that a text begins with. Its spans count from there.
fn first_declaration(text: &str, has_displacement: bool) -> Option<Declaration> {
    let mut later_lines = text.match_indices('\n').map(|(newline, _)| newline + 1);
    let end = later_lines.find(|start| begins_declaration(&text[*start..]));
    let logic = if has_displacement { DISPLACEMENT } else { "" };
    let source = Source::new("", format!("{}{logic}", &text[..end.unwrap_or(text.len())]));
    let mut problems = Vec::new();
    let declarations = syntax::grammar(&source, 0, 0, &CompileMeter::default(), &mut problems);
    declarations
        .into_iter()
        .next()
        .filter(|_| problems.is_empty())
}

/// The declarations of a source that begin with a keyword.
fn with_keyword<'a>(
    text: &'a str,
    keyword: &'a str,
    has_displacement: bool,
) -> impl Iterator<Item = Declaration> {
    let starts = text.match_indices(keyword).map(|(start, _)| start);
    starts
        .filter(|start| *start == 0 || text.as_bytes()[start - 1] == b'\n')
        .filter_map(move |start| first_declaration(&text[start..], has_displacement))
}

/// Where a word is listed in the declaration of a lexeme. A guessed word is listed nowhere.
pub(super) fn word_span(grammar: &Tables, lexeme: LexemeId, word: &str) -> Option<Span> {
    let category = grammar.lexemes[lexeme].span;
    let text = grammar.sources.get(category.source as usize)?.text();
    let start = start_of_declaration(text, category.start as usize);
    // Either logic will do for the list of words, if the rest can be read in it.
    let declaration = [false, true]
        .into_iter()
        .find_map(|logic| first_declaration(&text[start..], logic))?;
    let words = match &declaration {
        Declaration::Entry { words, .. } => words,
        Declaration::Spelled { head, .. } => match &**head {
            Head::Morphemes(_, words) => words,
            Head::Guess(_) => return None,
        },
        _ => return None,
    };
    let listed = words.iter().find(|listed| listed.text == word)?.span;
    Some(Span {
        source: category.source,
        start: listed.start + start as u32,
        end: listed.end + start as u32,
    })
}

/// A grammar's sources, each with its logic.
pub(crate) struct Sources<'a>(Vec<(&'a str, bool)>);

impl<'a> Sources<'a> {
    pub(crate) fn new(grammar: &'a Tables) -> Self {
        let with_logic = |source: &'a Source| {
            let mut declarations = with_keyword(source.text(), "logic", false);
            (
                source.text(),
                declarations.any(|it| matches!(it, Declaration::Displacement)),
            )
        };
        Sources(grammar.sources.iter().map(with_logic).collect())
    }

    /// The declaration that holds a span.
    pub(crate) fn declaration_at(&self, span: Span) -> Option<Declaration> {
        let (text, has_displacement) = *self.0.get(span.source as usize)?;
        first_declaration(
            &text[start_of_declaration(text, span.start as usize)..],
            has_displacement,
        )
    }

    /// The declarations that begin with a keyword, such as `cat`.
    pub(crate) fn declarations(&self, keyword: &'a str) -> impl Iterator<Item = Declaration> {
        self.0
            .iter()
            .flat_map(move |(text, logic)| with_keyword(text, keyword, *logic))
    }
}
