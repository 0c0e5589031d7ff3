//! The reader of formulas and types, in Unicode and in NLTK's ASCII.

use smol_str::SmolStr;

use super::expr::{Expr, Form, Parameter};
use super::formula::{Binder, Comparison, Connective};
use super::names::is_name_character;
use super::types::Type;
use crate::base::budget::{MEANING_DEPTH, deep};
use crate::base::text::{Problem, Span, shorten};

/// Reads the longest formula at the start of `text`, and says how many bytes that took. The text
/// begins at byte `offset` of the source with the number `source`.
pub(crate) fn read_formula(text: &str, source: u32, offset: u32) -> Result<(Expr, usize), Problem> {
    let mut reader = Reader::new(text, source, offset);
    let formula = reader.formula()?;
    Ok((formula.expr, reader.position))
}

/// Reads the longest type at the start of `text`, as [`read_formula`] reads a formula.
pub(crate) fn read_type(text: &str, source: u32, offset: u32) -> Result<(Type, usize), Problem> {
    let mut reader = Reader::new(text, source, offset);
    let ty = reader.ty()?;
    Ok((ty, reader.position))
}

/// Reads a text that is one formula and nothing else.
pub(crate) fn read_whole_formula(text: &str, source: u32, offset: u32) -> Result<Expr, Problem> {
    let mut reader = Reader::new(text, source, offset);
    let formula = reader.formula()?;
    if reader.ahead.is_empty() {
        Ok(formula.expr)
    } else {
        Err(reader.unexpected("a connective or the end of the formula"))
    }
}

#[derive(Clone, Copy)]
enum Infix {
    Connect(Connective),
    Compare(Comparison),
}

/// A spelling stands before any shorter one that it begins with.
const INFIXES: [(&str, Infix); 27] = [
    ("∧", Infix::Connect(Connective::And)),
    ("→", Infix::Connect(Connective::Implies)),
    ("∨", Infix::Connect(Connective::Or)),
    ("↔", Infix::Connect(Connective::Iff)),
    ("<->", Infix::Connect(Connective::Iff)),
    ("<=>", Infix::Connect(Connective::Iff)),
    ("iff", Infix::Connect(Connective::Iff)),
    ("->", Infix::Connect(Connective::Implies)),
    ("=>", Infix::Connect(Connective::Implies)),
    ("implies", Infix::Connect(Connective::Implies)),
    ("|", Infix::Connect(Connective::Or)),
    ("⊔", Infix::Connect(Connective::Or)),
    ("or", Infix::Connect(Connective::Or)),
    ("&", Infix::Connect(Connective::And)),
    ("⊓", Infix::Connect(Connective::And)),
    ("^", Infix::Connect(Connective::And)),
    ("and", Infix::Connect(Connective::And)),
    ("==", Infix::Compare(Comparison::Equal)),
    ("=", Infix::Compare(Comparison::Equal)),
    ("≠", Infix::Compare(Comparison::Unequal)),
    ("!=", Infix::Compare(Comparison::Unequal)),
    ("≤", Infix::Compare(Comparison::AtMost)),
    ("<=", Infix::Compare(Comparison::AtMost)),
    ("<", Infix::Compare(Comparison::Less)),
    ("≥", Infix::Compare(Comparison::AtLeast)),
    (">=", Infix::Compare(Comparison::AtLeast)),
    (">", Infix::Compare(Comparison::Greater)),
];

const BINDER_SIGNS: [(&str, Binder); 5] = [
    ("λ", Binder::Lambda),
    ("\\", Binder::Lambda),
    ("∀", Binder::ForAll),
    ("∃", Binder::Exists),
    ("ι", Binder::Iota),
];

const BINDER_WORDS: [(&str, Binder); 6] = [
    ("all", Binder::ForAll),
    ("forall", Binder::ForAll),
    ("exists", Binder::Exists),
    ("exist", Binder::Exists),
    ("some", Binder::Exists),
    ("iota", Binder::Iota),
];

/// How tightly `¬` binds: more than `∧`, and less than `=`.
const NEGATION: u8 = 5;

/// How many base types a written type may have.
const TYPE_SIZE: usize = 500;

impl Infix {
    /// How tightly it binds, and how tightly the operators in its right operand must.
    fn strength(self) -> (u8, u8) {
        match self {
            Infix::Connect(Connective::Iff) => (1, 1),
            Infix::Connect(Connective::Implies) => (2, 2),
            Infix::Connect(Connective::Or) => (3, 4),
            Infix::Connect(Connective::And) => (4, 5),
            Infix::Compare(_) => (6, 7),
        }
    }
}

/// A formula that has been read, with the height of its tree. A chain of `∧` is read in a loop, so
/// the reader's own depth would not bound it.
struct Tree {
    expr: Expr,
    height: usize,
}

struct Reader<'a> {
    text: &'a str,
    /// The end of the last token that was taken.
    position: usize,
    /// The text from the next token on.
    ahead: &'a str,
    source: u32,
    offset: u32,
    depth: usize,
    /// Directly inside `<…>`, where `>` closes the pair and compares nothing.
    in_ascii_pair: bool,
}

/// Tokens.
impl<'a> Reader<'a> {
    fn new(text: &'a str, source: u32, offset: u32) -> Self {
        Reader {
            text,
            position: 0,
            ahead: without_blanks(text),
            source,
            offset,
            depth: 0,
            in_ascii_pair: false,
        }
    }

    fn next_start(&self) -> usize {
        self.text.len() - self.ahead.len()
    }

    fn advance(&mut self, bytes: usize) {
        self.position = self.next_start() + bytes;
        self.ahead = without_blanks(&self.ahead[bytes..]);
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span {
            source: self.source,
            start: self.offset + start as u32,
            end: self.offset + end as u32,
        }
    }

    fn take(&mut self, token: &str) -> bool {
        let is_there = starts_with_token(self.ahead, token);
        if is_there {
            self.advance(token.len());
        }
        is_there
    }

    fn expect(&mut self, token: &str, wanted: &str) -> Result<(), Problem> {
        if self.take(token) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let Some(first) = self.ahead.chars().next() else {
            let span = self.span(self.position, self.position);
            return span.problem(format!("expected {wanted}, but nothing follows"));
        };
        let length = leading_word(self.ahead).len().max(first.len_utf8());
        let found = shorten(&self.ahead[..length], 40);
        let span = self.span(self.next_start(), self.next_start() + length);
        span.problem(format!("expected {wanted}, found `{found}`"))
    }

    fn too_deep(&self) -> Problem {
        self.span(self.position, self.position).problem(format!(
            "the formula is past the nesting limit of {MEANING_DEPTH}"
        ))
    }

    fn quoted_name(&mut self) -> Result<SmolStr, Problem> {
        let start = self.next_start();
        let mut name = String::new();
        let mut characters = self.ahead.char_indices().skip(1);
        while let Some((index, character)) = characters.next() {
            match character {
                '"' => {
                    self.advance(index + 1);
                    return Ok(name.into());
                }
                '\n' => break,
                '\\' => name.extend(characters.next().map(|(_, escaped)| escaped)),
                other => name.push(other),
            }
        }
        Err(self
            .span(start, start + 1)
            .problem("this `\"` is never closed"))
    }
}

/// The text without the white space and the comments that it begins with.
fn without_blanks(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('%') {
        rest = rest
            .split_once('\n')
            .map_or("", |(_, below)| below.trim_start());
    }
    rest
}

/// The name or number that a text begins with, if any.
fn leading_word(text: &str) -> &str {
    let end = text.find(|character| !is_name_character(character));
    &text[..end.unwrap_or(text.len())]
}

/// A token that is a word must not be only the start of a longer name.
#[inline]
fn starts_with_token(text: &str, token: &str) -> bool {
    if text.as_bytes().first() != token.as_bytes().first() {
        return false;
    }
    text.as_bytes().first() == token.as_bytes().first()
        && text.strip_prefix(token).is_some_and(|rest| {
            !token.ends_with(|last: char| last.is_ascii_alphanumeric())
                || leading_word(rest).is_empty()
        })
}

/// Formulas.
impl Reader<'_> {
    fn tree(&self, form: Form, start: usize, below: usize) -> Result<Tree, Problem> {
        if below >= MEANING_DEPTH {
            return Err(self.too_deep());
        }
        let span = self.span(start, self.position);
        Ok(Tree {
            expr: Expr { form, span },
            height: below + 1,
        })
    }

    fn unary(
        &self,
        form: impl FnOnce(Box<Expr>) -> Form,
        start: usize,
        part: Tree,
    ) -> Result<Tree, Problem> {
        self.tree(form(Box::new(part.expr)), start, part.height)
    }

    fn binary(
        &self,
        form: impl FnOnce(Box<Expr>, Box<Expr>) -> Form,
        start: usize,
        left: Tree,
        right: Tree,
    ) -> Result<Tree, Problem> {
        let below = left.height.max(right.height);
        self.tree(
            form(Box::new(left.expr), Box::new(right.expr)),
            start,
            below,
        )
    }

    fn formula(&mut self) -> Result<Tree, Problem> {
        self.operators(0)
    }

    /// A formula inside brackets.
    fn inner_formula(&mut self, in_ascii_pair: bool) -> Result<Tree, Problem> {
        let outer = std::mem::replace(&mut self.in_ascii_pair, in_ascii_pair);
        let formula = self.formula();
        self.in_ascii_pair = outer;
        formula
    }

    /// A formula whose operators all bind at least as tightly as `weakest`.
    fn operators(&mut self, weakest: u8) -> Result<Tree, Problem> {
        self.depth += 1;
        if self.depth > 2 * MEANING_DEPTH {
            return Err(self.too_deep());
        }
        let start = self.next_start();
        let mut left = deep(|| self.operand())?;
        while let Some((spelling, infix)) = self.next_infix() {
            let (strength, right_strength) = infix.strength();
            if strength < weakest {
                break;
            }
            self.advance(spelling.len());
            let right = deep(|| self.operators(right_strength))?;
            let form = |left, right| match infix {
                Infix::Connect(connective) => Form::Connect(connective, left, right),
                Infix::Compare(comparison) => Form::Compare(comparison, left, right),
            };
            left = self.binary(form, start, left, right)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn next_infix(&self) -> Option<(&'static str, Infix)> {
        let ahead = self.ahead;
        if ahead.is_empty()
            || ahead.starts_with([')', ','])
            || (self.in_ascii_pair && ahead.starts_with('>'))
        {
            return None;
        }
        INFIXES
            .into_iter()
            .find(|(spelling, _)| starts_with_token(ahead, spelling))
    }

    fn operand(&mut self) -> Result<Tree, Problem> {
        let start = self.next_start();
        if let Some((length, binder)) = self.next_binder() {
            self.advance(length);
            return self.binding(binder, start);
        }
        let ahead = self.ahead;
        if ["¬", "-", "~", "!", "not"]
            .iter()
            .any(|sign| starts_with_token(ahead, sign) && self.take(sign))
        {
            let body = self.operators(NEGATION)?;
            return self.unary(Form::Not, start, body);
        }
        let mut function = self.atom()?;
        while self.take("(") {
            loop {
                let argument = self.inner_formula(false)?;
                let is_last = !self.take(",");
                if is_last {
                    self.expect(")", "`,` or `)`")?;
                }
                function = self.binary(Form::Apply, start, function, argument)?;
                if is_last {
                    break;
                }
            }
        }
        Ok(function)
    }

    /// A word such as `all` is a binder only before a variable, so `all(a, b)` is an application.
    fn next_binder(&self) -> Option<(usize, Binder)> {
        let ahead = self.ahead;
        if let Some((sign, binder)) = BINDER_SIGNS
            .iter()
            .find(|(sign, _)| ahead.starts_with(sign))
        {
            return Some((sign.len(), *binder));
        }
        let word = leading_word(ahead);
        let (_, binder) = BINDER_WORDS.iter().find(|(known, _)| *known == word)?;
        let variable = leading_word(ahead[word.len()..].trim_start());
        (!variable.is_empty()).then_some((word.len(), *binder))
    }

    /// The variables and the body after a binder. As in `∀x∃y[…]`, the dot may be left out before
    /// another binder or a bracket.
    fn binding(&mut self, binder: Binder, start: usize) -> Result<Tree, Problem> {
        let mut parameters = vec![self.parameter()?];
        while !self.take(".") {
            let ahead = self.ahead;
            if ahead.starts_with(['(', '[', '¬', 'λ', '\\', '∀', '∃', 'ι']) {
                if ahead.starts_with('(')
                    && parameters.len() > 1
                    && self.next_start() == self.position
                {
                    // In `∀x P(x)` the `P` is no variable.
                    let last = &parameters[parameters.len() - 1];
                    return Err(last
                        .span
                        .problem(format!("expected `.` before `{}`", last.name)));
                }
                break;
            }
            if !self.take(",") && leading_word(ahead).is_empty() {
                return Err(self.unexpected("`.` after the variables"));
            }
            parameters.push(self.parameter()?);
        }
        let mut body = self.formula()?;
        while let Some(parameter) = parameters.pop() {
            let from = if parameters.is_empty() {
                start
            } else {
                (parameter.span.start - self.offset) as usize
            };
            body = self.unary(|body| Form::Bind(binder, parameter, body), from, body)?;
        }
        Ok(body)
    }

    fn parameter(&mut self) -> Result<Parameter, Problem> {
        let start = self.next_start();
        let word = leading_word(self.ahead);
        let name = word.split(['λ', 'ι']).next().unwrap_or_default();
        if name.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.unexpected("a variable"));
        }
        self.advance(name.len());
        let span = self.span(start, self.position);
        let ty = if self.take(":") {
            Some(self.ty()?)
        } else {
            None
        };
        let name = name.into();
        Ok(Parameter { name, ty, span })
    }

    fn atom(&mut self) -> Result<Tree, Problem> {
        let start = self.next_start();
        let Some(first) = self.ahead.chars().next() else {
            return Err(self.unexpected("a formula"));
        };
        let form = match first {
            '(' | '[' => {
                self.advance(1);
                let inner = self.inner_formula(false)?;
                let close = if first == '(' { ")" } else { "]" };
                self.expect(close, &format!("`{close}`"))?;
                return Ok(inner);
            }
            '⟨' | '〈' | '<' => return self.tuple(first, start),
            '"' => Form::Name {
                text: self.quoted_name()?,
                quoted: true,
            },
            '⊤' | '⊥' => {
                self.advance(first.len_utf8());
                Form::Truth(first == '⊤')
            }
            _ => return self.word(start),
        };
        self.tree(form, start, 0)
    }

    /// `⟨a, b, c⟩` is `⟨a, ⟨b, c⟩⟩`.
    fn tuple(&mut self, open: char, start: usize) -> Result<Tree, Problem> {
        let close = match open {
            '<' => ">",
            '⟨' => "⟩",
            _ => "〉",
        };
        self.advance(open.len_utf8());
        let mut members = vec![self.inner_formula(open == '<')?];
        self.expect(",", "`,` and the second half of the pair")?;
        let mut tuple = self.inner_formula(open == '<')?;
        while self.take(",") {
            members.push(tuple);
            tuple = self.inner_formula(open == '<')?;
        }
        self.expect(close, &format!("`{close}`"))?;
        while let Some(member) = members.pop() {
            tuple = self.binary(Form::Pair, start, member, tuple)?;
        }
        Ok(tuple)
    }

    fn word(&mut self, start: usize) -> Result<Tree, Problem> {
        let ahead = self.ahead;
        let dollar = usize::from(ahead.starts_with('$'));
        let word = &ahead[..dollar + leading_word(&ahead[dollar..]).len()];
        if word.len() == dollar {
            return Err(self.unexpected("a formula"));
        }
        self.advance(word.len());
        let form = match word {
            "$true" => Form::Truth(true),
            "$false" => Form::Truth(false),
            "count" if self.take("(") => return self.built_in(Form::Count, start),
            "π1" | "pi1" if self.take("(") => return self.built_in(Form::First, start),
            "π2" | "pi2" if self.take("(") => return self.built_in(Form::Second, start),
            _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                let too_large = |_| {
                    self.span(start, self.position)
                        .problem("this number is too large")
                };
                Form::Number(word.parse().map_err(too_large)?)
            }
            _ => Form::Name {
                text: word.into(),
                quoted: false,
            },
        };
        self.tree(form, start, 0)
    }

    /// The one argument of `count`, `π1` or `π2`, after its `(`.
    fn built_in(&mut self, form: fn(Box<Expr>) -> Form, start: usize) -> Result<Tree, Problem> {
        let argument = self.inner_formula(false)?;
        self.expect(")", "`)`, since `count`, `π1` and `π2` take one argument")?;
        self.unary(form, start, argument)
    }
}

/// Types: `e → t`, `e × t`, and Montague's `⟨e, t⟩` for `e → t`.
impl Reader<'_> {
    fn ty(&mut self) -> Result<Type, Problem> {
        let mut room = TYPE_SIZE;
        self.function_type(&mut room)
    }

    fn function_type(&mut self, room: &mut usize) -> Result<Type, Problem> {
        let argument = self.pair_type(room)?;
        if self.take("→") || self.take("->") {
            return Ok(Type::function(argument, deep(|| self.function_type(room))?));
        }
        Ok(argument)
    }

    fn pair_type(&mut self, room: &mut usize) -> Result<Type, Problem> {
        let first = deep(|| self.simple_type(room))?;
        if self.take("×") || self.take("*") {
            return Ok(Type::pair(first, self.pair_type(room)?));
        }
        Ok(first)
    }

    fn simple_type(&mut self, room: &mut usize) -> Result<Type, Problem> {
        if *room == 0 {
            let span = self.span(self.position, self.position);
            return Err(span.problem(format!(
                "the type is past the size limit of {TYPE_SIZE} parts"
            )));
        }
        *room -= 1;
        if self.take("(") {
            let inner = self.function_type(room)?;
            self.expect(")", "`)`")?;
            return Ok(inner);
        }
        for (open, close) in [("<", ">"), ("⟨", "⟩")] {
            if self.take(open) {
                let argument = self.function_type(room)?;
                self.expect(",", "`,`")?;
                let result = self.function_type(room)?;
                self.expect(close, &format!("`{close}`"))?;
                return Ok(Type::function(argument, result));
            }
        }
        let name = leading_word(self.ahead);
        if name.is_empty() {
            return Err(self.unexpected("a type, such as `e -> t`"));
        }
        self.advance(name.len());
        Ok(Type::named(name))
    }
}
