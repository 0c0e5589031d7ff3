//! Where each name of a grammar is defined and used, for editors.

mod describe;
mod scan;
mod suite;

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::base::sort::CollectOrdered;
use crate::base::text::{Error, Place, Source, shorten};
use crate::grammar::{Grammar, Loader};
use scan::{Declaration, KEYWORDS, Part, Scanner, Token};

/// How many declarations of a name a description quotes, and how many characters of each.
const QUOTED: usize = 5;
const QUOTED_CHARACTERS: usize = 600;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum NameKind {
    /// What a declaration begins with, or a binder such as `all`.
    Keyword,
    /// A word of the language that the grammar describes.
    Word,
    /// A basic category, or one that `cat` names.
    Category,
    /// What `let`, `template` or `principle` names.
    Template,
    /// What `sort` declares.
    Sort,
    /// A constant of a formula.
    Constant,
    /// A base type, such as `e`.
    Type,
    /// A label in a structure.
    Attribute,
    /// A variable or a parameter.
    Variable,
    /// A name that begins with `$`.
    BuiltIn,
    /// Any other name in a meaning.
    Symbol,
    /// A cost, or a number in a formula.
    Number,
    /// What `include` names.
    File,
    /// Not a name: from `%` to the end of the line.
    Comment,
    /// A name in a spelling rule or a table.
    Other,
}

/// A point in one of the files. Lines and columns count from 1, and columns count code points.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    /// As the loader names it.
    pub file: &'a str,
    /// The line.
    pub line: usize,
    /// The column of the character after the point.
    pub column: usize,
}

/// One place where a name stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// The name, without quotes.
    pub name: String,
    /// What it stands for.
    pub kind: NameKind,
    /// Where it starts.
    pub place: Place,
    /// How many code points it takes there.
    pub length: usize,
    /// Whether it is declared or bound there.
    pub is_definition: bool,
}

/// A declaration, as an outline lists it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// The names that it defines, or else its first line.
    pub title: String,
    /// Its keyword; empty for an entry.
    pub keyword: String,
    /// The first name that it defines, or else its keyword.
    pub head: Occurrence,
    /// Its first and its last line.
    pub lines: [usize; 2],
}

/// The names in all the files of a grammar. It needs no grammar that compiles, so it serves while
/// one is half typed.
///
/// ```
/// use tacg::api::{Cursor, Index};
///
/// let loader = tacg::Loader::new().text("mine", "cat vp = np\\s\nruns : vp\nwalks : vp/");
/// let index = Index::new(&loader)?;
/// let cursor = Cursor { file: "mine", line: 2, column: 8 };
/// assert_eq!(index.definitions(cursor)[0].place.to_string(), "mine:1:5");
/// assert_eq!(index.references(cursor).len(), 3);
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Debug)]
pub struct Index {
    loader: Loader,
    files: Vec<File>,
    templates: FxHashSet<SmolStr>,
    sorts: FxHashSet<SmolStr>,
}

#[derive(Debug)]
struct File {
    source: Source,
    /// In the order in which they stand.
    tokens: Vec<Token>,
    declarations: Vec<Declaration>,
}

impl Index {
    /// It fails only if a file that the loader names cannot be read.
    pub fn new(loader: &Loader) -> Result<Index, Error> {
        let loader = loader.clone().without_goal();
        let scan = |source: Source| {
            let mut scanner = Scanner::default();
            for (letters, line) in source.letters().zip(1..) {
                scanner.line(line, &letters);
            }
            File::new(source, scanner)
        };
        let files: Vec<File> = loader.read()?.sources.into_iter().map(scan).collect();
        let defined = |kind| {
            let tokens = files.iter().flat_map(|file| &file.tokens);
            let tokens = tokens.filter(|token| token.kind == kind);
            tokens.map(|token| token.text.clone()).collect()
        };
        let mut index = Index {
            templates: defined(NameKind::Template),
            sorts: defined(NameKind::Sort),
            loader,
            files: Vec::new(),
        };
        files.into_iter().for_each(|file| index.add(file));
        Ok(index)
    }

    /// Adds a suite. Its sentences are cut into words only if the compiled grammar is given.
    pub fn add_suite(&mut self, name: &str, text: &str, grammar: Option<&Grammar>) {
        let source = Source::new(name, text);
        let scanner = suite::scan(&source, grammar);
        self.add(File::new(source, scanner));
    }

    /// A name may be used before it is declared, so its kind is settled only now.
    fn add(&mut self, mut file: File) {
        for token in &mut file.tokens {
            token.kind = match token.kind {
                NameKind::Symbol | NameKind::Constant if self.templates.contains(&token.text) => {
                    NameKind::Template
                }
                NameKind::Symbol if self.sorts.contains(&token.text) => NameKind::Sort,
                kind => kind,
            };
        }
        self.files.push(file);
    }

    fn file(&self, name: &str) -> Option<&File> {
        self.files.iter().find(|file| file.source.name == name)
    }

    /// The names and comments of a file, in their order.
    pub fn occurrences(&self, file: &str) -> impl Iterator<Item = Occurrence> {
        let file = self.file(file).into_iter();
        file.flat_map(|file| file.tokens.iter().map(|token| file.occurrence(token)))
    }

    /// The name that the cursor is in, or else just after.
    fn token(&self, cursor: Cursor<'_>) -> Option<(&File, &Token)> {
        let file = self.file(cursor.file)?;
        let starts_before = |it: &Token| (it.line, it.column) <= (cursor.line, cursor.column);
        let token = file.tokens[..file.tokens.partition_point(starts_before)].last()?;
        let reaches = token.line == cursor.line && cursor.column <= token.column + token.length;
        let is_name = !matches!(token.kind, NameKind::Comment | NameKind::Keyword);
        (reaches && is_name).then_some((file, token))
    }

    /// Each place where the same name stands for the same thing.
    fn alike<'a>(&'a self, own: &'a File, name: &'a Token) -> Vec<(&'a File, &'a Token)> {
        let files = self.files.iter();
        let all = files.flat_map(|file| file.tokens.iter().map(move |token| (file, token)));
        all.filter(|(file, token)| {
            let is_near = std::ptr::eq(*file, own) && token.declaration == name.declaration;
            token.kind == name.kind
                && token.text == name.text
                && (is_near || name.kind != NameKind::Variable)
        })
        .collect()
    }

    /// All the places of the name at the cursor, its definitions included.
    pub fn references(&self, cursor: Cursor<'_>) -> Vec<Occurrence> {
        let found = self.token(cursor).into_iter();
        let alike = found.flat_map(|(file, name)| self.alike(file, name));
        alike.map(|(file, token)| file.occurrence(token)).collect()
    }

    /// Where the name at the cursor is declared or, if it needs no declaration, first used. For an
    /// `include`, it is the start of that file.
    pub fn definitions(&self, cursor: Cursor<'_>) -> Vec<Occurrence> {
        let Some((file, name)) = self.token(cursor) else {
            return Vec::new();
        };
        if name.kind == NameKind::File {
            return self.included(file, name).into_iter().collect();
        }
        let mut all = self.references(cursor);
        if all.iter().any(|found| found.is_definition) {
            all.retain(|found| found.is_definition);
        } else {
            all.truncate(1);
        }
        all
    }

    fn included(&self, file: &File, name: &Token) -> Option<Occurrence> {
        use crate::grammar::plain_path;
        let path = plain_path(&std::path::Path::new(&file.source.name).with_file_name(&name.text));
        let paths = [path.join("main.tacg"), path];
        let mut names = self.files.iter().map(|file| &file.source.name);
        let found = names.find(|name| paths.contains(&plain_path(name.as_ref())))?;
        Some(Occurrence {
            place: Place {
                file: found.clone(),
                line: 1,
                column: 1,
            },
            length: 0,
            ..file.occurrence(name)
        })
    }

    /// The name at the cursor, and paragraphs in the grammar language that say what it is. Categories
    /// are written out, with types and formulas, as far as the grammar or an earlier one compiles.
    pub fn describe(
        &self,
        cursor: Cursor<'_>,
        grammar: Option<&Grammar>,
    ) -> Option<(Occurrence, Vec<String>)> {
        let (file, name) = self.token(cursor)?;
        let mut paragraphs = match (name.kind, grammar) {
            (NameKind::Word, Some(grammar)) => describe::word(grammar, &name.text),
            (NameKind::Constant, Some(grammar)) => {
                Vec::from_iter(describe::constant(grammar, &name.text))
            }
            (NameKind::Category, _) => {
                let quoted = format!(
                    "\"{}\"",
                    name.text.replace('\\', r"\\").replace('"', "\\\"")
                );
                let with_goal = |goal| self.loader.clone().goal(goal).load();
                let grammar = with_goal(&name.text).or_else(|_| with_goal(&quoted));
                Vec::from_iter(grammar.map(|grammar| describe::goal(&grammar, &name.text)))
            }
            (NameKind::Variable, _) => return None,
            _ => Vec::new(),
        };
        let definitions = self.alike(file, name).into_iter();
        for (file, token) in definitions.filter(|(_, it)| it.is_definition).take(QUOTED) {
            let quotation = file.quotation(&file.declarations[token.declaration]);
            if !paragraphs.contains(&quotation) {
                paragraphs.push(quotation);
            }
        }
        (!paragraphs.is_empty()).then(|| (file.occurrence(name), paragraphs))
    }

    /// The names that can stand at the cursor in a grammar's file, or in a suite's meaning, sorted.
    pub fn completions(&self, cursor: Cursor<'_>) -> Vec<(String, NameKind)> {
        use NameKind::*;
        let Some(file) = self.file(cursor.file) else {
            return Vec::new();
        };
        let mut scanner = Scanner::default();
        for (mut letters, line) in file.source.letters().zip(1..=cursor.line) {
            if line == cursor.line {
                letters.retain(|letter| letter.span.end < cursor.column);
            }
            scanner.line(line, &letters);
        }
        let last = scanner.tokens.last().filter(|it| it.line == cursor.line);
        let typed = last.filter(|it| it.column + it.length == cursor.column);
        let kinds: &[NameKind] = match scanner.part {
            _ if last.is_some_and(|token| token.kind == Comment) => &[],
            _ if typed.map_or(cursor.column, |token| token.column) == 1 => &[Keyword, Word],
            Part::Category => &[Category],
            Part::Meaning => &[Template, Sort, Attribute, Symbol, BuiltIn],
            Part::Formula => &[Constant, Template],
            Part::Type => &[Type],
            Part::Defined(Word) => &[Word],
            Part::Defined(Sort) => &[Sort],
            Part::Defined(Category) => &[Category],
            _ => &[],
        };
        let own = self.token(cursor).map(|(_, token)| token);
        let tokens = self.files.iter().flat_map(|file| &file.tokens);
        let mut names: BTreeSet<(&str, NameKind)> = tokens
            .filter(|token| token.kind != Keyword && kinds.contains(&token.kind))
            .filter(|token| own.is_none_or(|own| !std::ptr::eq(own, *token)))
            .map(|token| (&*token.text, token.kind))
            .collect_ordered();
        if kinds.contains(&Keyword) {
            names.extend(KEYWORDS.iter().map(|keyword| (*keyword, Keyword)));
        }
        let names = names.into_iter().filter(|(name, _)| !name.is_empty());
        names.map(|(name, kind)| (name.to_owned(), kind)).collect()
    }

    /// The declarations of a file, in their order.
    pub fn outline(&self, file: &str) -> Vec<OutlineEntry> {
        let Some(file) = self.file(file) else {
            return Vec::new();
        };
        let lines: Vec<&str> = file.source.whole().lines().collect();
        let entry = |tokens: &[Token]| {
            let declaration = &file.declarations[tokens[0].declaration];
            let is_defined = |it: &&Token| it.is_definition && it.kind != NameKind::Variable;
            let defined: Vec<&Token> = tokens.iter().filter(is_defined).collect();
            let keyword = tokens.iter().find(|it| it.kind == NameKind::Keyword);
            let head = defined.first().copied().or(keyword)?;
            let mut title = Vec::from_iter(defined.iter().map(|it| &*it.text)).join(", ");
            if title.trim().is_empty() {
                title = lines.get(head.line - 1)?.trim().to_owned();
            }
            Some(OutlineEntry {
                title: shorten(&title, 80).into_owned(),
                keyword: declaration.keyword.to_string(),
                head: file.occurrence(head),
                lines: [declaration.first_line, declaration.last_line],
            })
        };
        let declarations = file.tokens.chunk_by(|a, b| a.declaration == b.declaration);
        declarations.filter_map(entry).collect()
    }
}

impl File {
    fn new(source: Source, scanner: Scanner) -> Self {
        File {
            source,
            tokens: scanner.tokens,
            declarations: scanner.declarations,
        }
    }

    fn occurrence(&self, token: &Token) -> Occurrence {
        Occurrence {
            name: token.text.to_string(),
            kind: token.kind,
            place: Place {
                file: self.source.name.clone(),
                line: token.line,
                column: token.column,
            },
            length: token.length,
            is_definition: token.is_definition,
        }
    }

    /// A declaration as it is written.
    fn quotation(&self, declaration: &Declaration) -> String {
        let lines = self.source.whole().lines().take(declaration.last_line);
        let lines: Vec<&str> = lines.skip(declaration.first_line - 1).collect();
        shorten(&lines.join("\n"), QUOTED_CHARACTERS).into_owned()
    }
}
