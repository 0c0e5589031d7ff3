//! Finds the names in a grammar's text, and what each stands for.
//!
//! The parser gives up a declaration at its first mistake, and a text that is being typed nearly
//! always has one. So this goes by the tokens alone, and has an answer for any text.

use smol_str::SmolStr;

use super::NameKind;
use crate::base::text::Letter;
use crate::feature::{is_delimiter, is_variable};

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub(super) kind: NameKind,
    /// Folded, and without quotes.
    pub(super) text: SmolStr,
    /// From 1, as is the column. Column and length count the code points of the text as given.
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) length: usize,
    pub(super) is_definition: bool,
    /// An index into [`Scanner::declarations`].
    pub(super) declaration: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Declaration {
    /// Empty for an entry.
    pub(super) keyword: SmolStr,
    pub(super) first_line: usize,
    /// The last that has more than a comment.
    pub(super) last_line: usize,
}

/// The part of a declaration that the scanner is in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Part {
    /// Before its first name.
    #[default]
    Start,
    /// The names that it defines, which are of this kind.
    Defined(NameKind),
    /// The class after `morph`.
    Class,
    Category,
    Meaning,
    Formula,
    Type,
    Cost,
    File,
    /// A spelling rule or a table, whose names are its own.
    Other,
}

#[derive(Default)]
pub(super) struct Scanner {
    pub(super) tokens: Vec<Token>,
    pub(super) declarations: Vec<Declaration>,
    pub(super) part: Part,
    /// For each open bracket, the part that goes on after it.
    brackets: Vec<Part>,
    /// The names that a binder or a parameter list has bound in this declaration.
    bound: Vec<SmolStr>,
    /// After a binder and up to its dot, how many brackets were open at it.
    binder_depth: Option<usize>,
    /// The last sign, unless a name has come since.
    last_sign: Option<char>,
}

impl Scanner {
    /// Scans the line with this number.
    pub(super) fn line(&mut self, number: usize, letters: &[Letter]) {
        let is_left_open =
            !self.brackets.is_empty() && matches!(self.last_sign, Some(',' | '(' | '[' | '{'));
        let starts = |first: char| !first.is_whitespace() && !"%)]}".contains(first);
        if letters.first().is_some_and(|it| starts(it.character)) && !is_left_open
            || self.declarations.is_empty()
        {
            self.begin(number, Part::Start);
        }
        self.rest_of_line(number, letters);
    }

    /// Starts a declaration, in one of its parts.
    pub(super) fn begin(&mut self, line: usize, part: Part) {
        self.declarations.push(Declaration {
            keyword: SmolStr::default(),
            first_line: line,
            last_line: line,
        });
        self.part = part;
        self.brackets.clear();
        self.bound.clear();
        self.binder_depth = None;
        self.last_sign = None;
    }

    pub(super) fn rest_of_line(&mut self, line: usize, mut letters: &[Letter]) {
        while let Some(first) = letters.first().map(|letter| letter.character) {
            let length = match first {
                '%' => return self.push(NameKind::Comment, SmolStr::default(), line, letters),
                _ if first.is_whitespace() => {
                    letters = &letters[1..];
                    continue;
                }
                '"' => quoted_length(letters),
                _ => self.name_length(letters),
            };
            let (taken, rest) = letters.split_at(length.max(1));
            if length == 0 {
                self.sign(first, rest);
            } else {
                self.name(line, taken, rest);
            }
            if let Some(declaration) = self.declarations.last_mut() {
                declaration.last_line = line;
            }
            letters = rest;
        }
    }

    fn name_length(&self, letters: &[Letter]) -> usize {
        let is_logic = matches!(self.part, Part::Formula | Part::Type);
        let ends_name = |(index, letter): (usize, &Letter)| match letter.character {
            'λ' => index == 0,
            'ι' if is_logic => index == 0,
            '-' if starts_with(&letters[index + 1..], '>') => true,
            '-' if is_logic => true,
            other if is_logic => !other.is_alphanumeric() && !"_'$".contains(other),
            '↑' | '↓' | '⊙' | '•' | '⊗' | '∀' | '∈' | '□' | 'ˇ' | '^' | '⟦' | '⟧' => {
                !matches!(self.part, Part::Start | Part::Defined(_))
            }
            other => is_delimiter(other),
        };
        let end = letters.iter().enumerate().position(ends_name);
        end.unwrap_or(letters.len())
    }

    fn keyword(&self) -> &str {
        self.declarations.last().map_or("", |it| &it.keyword)
    }

    fn sign(&mut self, sign: char, rest: &[Letter]) {
        let is_outermost = self.brackets.is_empty();
        let is_head = matches!(self.part, Part::Start | Part::Defined(_) | Part::Class);
        match (sign, self.part) {
            ('(', Part::Defined(_)) => self.open(Part::Defined(NameKind::Variable)),
            ('[', Part::Category) | ('{' | '⟦', Part::Formula) => self.open(Part::Meaning),
            ('{', Part::Category) if self.last_sign != Some('∈') => self.open(Part::Meaning),
            ('(' | '[' | '{', part) => self.open(part),
            (')' | ']' | '}' | '⟧', part) => self.part = self.brackets.pop().unwrap_or(part),
            (_, Part::Other) if !matches!(self.keyword(), "guess") => {}
            (':', _) if is_outermost && starts_with(rest, '=') => self.part = Part::Formula,
            (':', Part::Other) => self.part = Part::Category,
            (':', _) if is_head && self.keyword() == "const" => self.part = Part::Type,
            (':', _) if is_head => self.part = Part::Category,
            ('<', Part::Defined(NameKind::Sort)) => self.part = Part::Meaning,
            ('=', Part::Formula | Part::Other) => {}
            ('=', _) if is_outermost => {
                self.part = match self.keyword() {
                    "cat" => Part::Category,
                    "type" => Part::Type,
                    _ => Part::Meaning,
                };
            }
            ('@', _) if is_outermost && rest.iter().any(|it| it.character.is_ascii_digit()) => {
                let is_cost = |it: &Letter| it.character.is_ascii_digit() || it.character == ' ';
                if rest
                    .iter()
                    .take_while(|it| it.character != '%')
                    .all(is_cost)
                {
                    self.part = Part::Cost;
                }
            }
            ('\\' | 'λ', Part::Meaning) | ('\\' | 'λ' | '∀' | '∃' | 'ι', Part::Formula) => {
                self.binder_depth = Some(self.brackets.len());
            }
            _ => {}
        }
        if matches!(sign, '.' | '<') && self.is_binding() {
            self.binder_depth = None;
        }
        self.last_sign = Some(sign);
    }

    /// Only a pattern that is a bare name binds it.
    fn is_binding(&self) -> bool {
        self.binder_depth == Some(self.brackets.len())
    }

    fn open(&mut self, inside: Part) {
        self.brackets.push(self.part);
        self.part = inside;
    }

    fn name(&mut self, line: usize, letters: &[Letter], rest: &[Letter]) {
        let is_quoted = starts_with(letters, '"');
        let text = text_of(letters);
        let mut following = rest
            .iter()
            .map(|it| it.character)
            .skip_while(|it| it.is_whitespace());
        let next = following.next();
        let is_label = next == Some(':') && following.next() != Some('=');
        if self.part == Part::Start {
            let is_keyword = !is_quoted && next.is_some_and(|next| next != ',' && next != ':');
            if is_keyword || (!is_quoted && next.is_none() && KEYWORDS.contains(&&*text)) {
                self.part = part_after(&text);
                if let Some(declaration) = self.declarations.last_mut() {
                    declaration.keyword = text.clone();
                }
                return self.push(NameKind::Keyword, text, line, letters);
            }
            self.part = Part::Defined(NameKind::Word);
        }
        let is_own = !is_quoted && (self.is_binding() || self.bound.contains(&text));
        let kind = match self.part {
            Part::Defined(kind) => kind,
            _ if !is_quoted && text.starts_with('$') => NameKind::BuiltIn,
            Part::Meaning if is_label && (is_quoted || !is_own) && !self.brackets.is_empty() => {
                NameKind::Attribute
            }
            Part::Formula if self.last_sign == Some(':') => NameKind::Type,
            Part::Formula if !is_quoted && BINDERS.contains(&&*text) => NameKind::Keyword,
            Part::Category | Part::Meaning | Part::Formula if is_own => NameKind::Variable,
            Part::Category if self.last_sign == Some('∀') => NameKind::Variable,
            Part::Meaning if !is_quoted && is_variable(&text) => NameKind::Variable,
            Part::Cost => NameKind::Number,
            Part::Formula if text.bytes().all(|byte| byte.is_ascii_digit()) => NameKind::Number,
            Part::Category => NameKind::Category,
            Part::Formula => NameKind::Constant,
            Part::Type => NameKind::Type,
            Part::File => NameKind::File,
            Part::Meaning => NameKind::Symbol,
            Part::Start | Part::Class | Part::Other => NameKind::Other,
        };
        let is_new_variable = kind == NameKind::Variable && !self.bound.contains(&text);
        if is_new_variable && self.bound.len() < BOUND {
            self.bound.push(text.clone());
        }
        if kind == NameKind::Keyword {
            self.binder_depth = Some(self.brackets.len());
        }
        self.push(kind, text, line, letters);
        if let Some(token) = self.tokens.last_mut() {
            token.is_definition = is_new_variable || matches!(self.part, Part::Defined(_));
        }
        if self.part == Part::Class && next != Some('/') {
            self.part = Part::Defined(NameKind::Word);
        }
    }

    fn push(&mut self, kind: NameKind, text: SmolStr, line: usize, letters: &[Letter]) {
        let (Some(first), Some(last)) = (letters.first(), letters.last()) else {
            return;
        };
        if kind != NameKind::Comment {
            self.last_sign = None;
        }
        self.tokens.push(Token {
            kind,
            text,
            line,
            column: first.span.start + 1,
            length: last.span.end - first.span.start,
            is_definition: false,
            declaration: self.declarations.len().saturating_sub(1),
        });
    }
}

/// How many bound names one declaration keeps, since they are searched in a row.
const BOUND: usize = 256;
const BINDERS: [&str; 3] = ["all", "exists", "iota"];

/// Those that are offered at the start of a line. Any name with no `:` or `,` after it is read as one.
pub(super) const KEYWORDS: &[&str] = &[
    "axiom",
    "beam",
    "cat",
    "class",
    "const",
    "depend",
    "gaps",
    "governable",
    "group",
    "guess",
    "include",
    "inert",
    "irregular",
    "let",
    "letters",
    "logic",
    "morph",
    "principle",
    "rule",
    "schema",
    "sense",
    "sort",
    "sounds",
    "spell",
    "start",
    "tag",
    "template",
    "tokens",
    "translate",
    "type",
    "weigh",
];

fn part_after(keyword: &str) -> Part {
    match keyword {
        "rule" | "start" => Part::Category,
        "cat" | "type" => Part::Defined(NameKind::Category),
        "let" | "template" | "principle" => Part::Defined(NameKind::Template),
        "schema" => Part::Defined(NameKind::Other),
        "sort" => Part::Defined(NameKind::Sort),
        "const" => Part::Defined(NameKind::Constant),
        "axiom" => Part::Formula,
        "translate" => Part::Meaning,
        "include" => Part::File,
        "morph" => Part::Class,
        _ => Part::Other,
    }
}

fn starts_with(letters: &[Letter], wanted: char) -> bool {
    letters.first().is_some_and(|it| it.character == wanted)
}

/// Up to the closing quote, or else to the end of the line.
fn quoted_length(letters: &[Letter]) -> usize {
    let mut index = 1;
    while let Some(letter) = letters.get(index) {
        match letter.character {
            '"' => return index + 1,
            '\\' => index += 2,
            _ => index += 1,
        }
    }
    letters.len()
}

fn text_of(letters: &[Letter]) -> SmolStr {
    let mut characters = letters.iter().map(|letter| letter.character);
    if !starts_with(letters, '"') {
        return characters.collect();
    }
    let mut text = String::new();
    while let Some(character) = characters.next() {
        match character {
            '"' => {}
            '\\' => text.extend(characters.next()),
            _ => text.push(character),
        }
    }
    text.into()
}
