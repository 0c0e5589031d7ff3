//! A value in the notation of the grammar language, so that what is printed can be read back.

use std::borrow::Cow;
use std::fmt;

use super::{Clash, Form, Heap, Part, Symbol, Value};
use crate::base::budget::deep;

/// Whether a character ends a name.
#[inline]
pub(crate) fn is_delimiter(character: char) -> bool {
    matches!(
        character,
        '(' | ')'
            | '['
            | ']'
            | '{'
            | '}'
            | '<'
            | '>'
            | ','
            | ':'
            | ';'
            | '|'
            | '&'
            | '='
            | '.'
            | '\\'
            | '/'
            | '*'
            | '@'
            | '%'
            | '"'
            | '∨'
            | '⊆'
            | '⊥'
    ) || character.is_whitespace()
}

/// Whether a name without quotes is a variable.
pub(crate) fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase() || first == '_')
}

fn quoted(name: &str) -> Cow<'_, str> {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")).into()
}

/// A word, label or basic category as it must be written.
pub(crate) fn quote(name: &str) -> Cow<'_, str> {
    if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return name.into();
    }
    let plain = !name.is_empty()
        && !name.starts_with(['λ', '$'])
        && !name.contains(|c| is_delimiter(c) || crate::base::text::is_folded_in_grammar(c));
    if plain { name.into() } else { quoted(name) }
}

/// A symbol as it must be written in a meaning.
pub(crate) fn quote_symbol(name: &str) -> Cow<'_, str> {
    if is_variable(name) {
        quoted(name)
    } else {
        quote(name)
    }
}

/// How tightly a form binds, from a function's body up to a functor.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Ranked,
    Function,
    Disjunction,
    Unification,
    Check,
    Operand,
}

/// An operation of the meaning language that a function holds but has not yet carried out. As a
/// value it is a term with a reserved functor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Ranked,
    Unification,
    Check,
    Splice,
}

impl Operator {
    /// What is written before the first operand, and before each of the others.
    pub(crate) fn marks(self) -> [&'static str; 2] {
        match self {
            Operator::Ranked => ["", " ; "],
            Operator::Unification => ["", " & "],
            Operator::Check => ["", " ⊆ "],
            Operator::Splice => ["...", ""],
        }
    }

    /// Its own level, and that of its operands.
    fn levels(self) -> [Level; 2] {
        match self {
            Operator::Ranked => [Level::Ranked, Level::Disjunction],
            Operator::Unification => [Level::Unification, Level::Check],
            Operator::Check => [Level::Check, Level::Operand],
            Operator::Splice => [Level::Operand, Level::Operand],
        }
    }
}

impl Part<'_> {
    /// The operation that a term stands for, if it stands for one.
    pub(crate) fn operator(self) -> Option<Operator> {
        if self.form() != Form::Term {
            return None;
        }
        let mut children = self.children();
        let functor = children.next().filter(|it| it.form() == Form::Symbol)?;
        match (&*functor.name(), children.take(3).count()) {
            ("$ranked", 2..) => Some(Operator::Ranked),
            ("$and", 2..) => Some(Operator::Unification),
            ("$below", 2) => Some(Operator::Check),
            ("$splice", 1) => Some(Operator::Splice),
            _ => None,
        }
    }

    /// Whether it needs brackets as an operand of an operator.
    pub(crate) fn is_looser_than(self, operator: Operator) -> bool {
        self.level() < operator.levels()[1]
    }

    /// The symbol or sort as it must be written.
    pub(crate) fn written_name(self) -> String {
        self.vocabulary().spell(self.symbol(), quote_symbol)
    }

    /// Adds [`Part::written_name`] to a text.
    pub(crate) fn push_written_name(self, text: &mut String) {
        let name = self.name();
        let is_plain = |byte: u8| byte.is_ascii_lowercase();
        if !name.is_empty() && name.bytes().all(is_plain) {
            text.push_str(&name);
        } else {
            text.push_str(&self.written_name());
        }
    }

    fn is_unnamed_sort(self) -> bool {
        self.symbol().0 & Symbol::UNNAMED != 0
    }

    fn level(self) -> Level {
        match self.form() {
            _ if self.tag().is_some() => Level::Unification,
            Form::Function => Level::Function,
            Form::Disjunction => Level::Disjunction,
            _ if self.is_unnamed_sort() => Level::Disjunction,
            Form::Variable if self.children().next().is_some() => Level::Check,
            _ => self.operator().map_or(Level::Operand, |it| it.levels()[0]),
        }
    }

    fn write(self, f: &mut fmt::Formatter<'_>, level: Level) -> fmt::Result {
        if self.level() < level {
            return write!(f, "({self})");
        }
        let Some(tag) = self.tag() else {
            return deep(|| self.write_untagged(f));
        };
        let loose = matches!(self.form(), Form::Function | Form::Disjunction)
            || self.is_unnamed_sort()
            || self.operator() == Some(Operator::Ranked);
        write!(f, "T{tag} & {}", if loose { "(" } else { "" })?;
        deep(|| self.write_untagged(f))?;
        f.write_str(if loose { ")" } else { "" })
    }

    fn write_untagged(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut children = self.children();
        if let Some(operator) = self.operator() {
            let [first, between] = operator.marks();
            children.next();
            return enclose(f, [first, between, ""], children, |f, operand| {
                operand.write(f, operator.levels()[1])
            });
        }
        match self.form() {
            Form::Symbol => f.write_str(&self.written_name()),
            Form::Bottom => f.write_str("⊥"),
            Form::Reference => write!(f, "T{}", self.number()),
            Form::Variable => {
                write!(f, "X{}", self.number())?;
                children.try_for_each(|marker| {
                    f.write_str(" ⊆ ")?;
                    marker.write(f, Level::Operand)
                })
            }
            Form::Function => {
                f.write_str("λ")?;
                children
                    .next()
                    .map_or(Ok(()), |var| var.write(f, Level::Disjunction))?;
                children.try_for_each(|val| write!(f, ". {val}"))
            }
            Form::Term => {
                children
                    .next()
                    .map_or(Ok(()), |functor| functor.write(f, Level::Operand))?;
                enclose(f, ["(", ", ", ")"], children, |f, child| {
                    child.write(f, Level::Function)
                })
            }
            Form::Disjunction => enclose(f, ["", " | ", ""], children, |f, child| {
                child.write(f, Level::Unification)
            }),
            Form::Structure => {
                if self.is_unnamed_sort() {
                    write!(f, "({}) & ", self.written_name())?;
                } else if self.symbol() != Symbol::TOP {
                    f.write_str(&self.written_name())?;
                }
                self.write_attributes(f)
            }
            form => {
                let list = matches!(form, Form::List | Form::OpenList);
                let open = matches!(form, Form::OpenList | Form::OpenSet);
                let tail = children.clone().last().filter(|_| open).map(Part::index);
                enclose(
                    f,
                    if list {
                        ["<", ", ", ">"]
                    } else {
                        ["{", ", ", "}"]
                    },
                    children,
                    |f, child| {
                        f.write_str(if tail == Some(child.index()) {
                            "..."
                        } else {
                            ""
                        })?;
                        child.write(f, Level::Function)
                    },
                )
            }
        }
    }

    /// A structure's attributes in their brackets, without its sort or tag.
    pub(crate) fn write_attributes(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rest, others): (Vec<_>, Vec<_>) = self
            .children()
            .partition(|child| child.label_symbol() == Symbol::REST);
        enclose(
            f,
            ["[", ", ", "]"],
            others.into_iter().chain(rest),
            |f, child| match child.label_symbol() {
                Symbol::REST => write!(f, "...{child}"),
                Symbol::LABELLED => enclose(f, ["", ", ", ""], child.children(), |f, pair| {
                    enclose(f, ["", ": ", ""], pair.children(), |f, half| {
                        write!(f, "{half}")
                    })
                }),
                _ => write!(f, "{}: {child}", quote(&child.label())),
            },
        )
    }
}

fn enclose<'a>(
    f: &mut fmt::Formatter<'_>,
    [open, separator, close]: [&str; 3],
    parts: impl Iterator<Item = Part<'a>>,
    write: impl Fn(&mut fmt::Formatter<'_>, Part<'a>) -> fmt::Result,
) -> fmt::Result {
    f.write_str(open)?;
    for (position, part) in parts.enumerate() {
        f.write_str(if position > 0 { separator } else { "" })?;
        write(f, part)?;
    }
    f.write_str(close)
}

impl fmt::Display for Part<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Level::Ranked)
    }
}

impl Heap {
    /// A value in a few words, for a message.
    pub(crate) fn brief(&mut self, value: Value) -> String {
        let text = match self.as_symbol(value) {
            Some(symbol) => self.vocabulary.text(symbol).into_owned(),
            None => self
                .outline(value)
                .map_or("…".into(), |outline| outline.root().to_string()),
        };
        crate::base::text::shorten(&text, 80).into_owned()
    }

    /// A clash in a sentence.
    pub(crate) fn describe(&mut self, clash: Clash) -> String {
        match clash {
            Clash::Values {
                left,
                right,
                attribute,
            } => {
                let text = format!(
                    "{} does not unify with {}",
                    self.brief(left),
                    self.brief(right)
                );
                match attribute {
                    Symbol::TOP => text,
                    _ => format!("{text} at {}", self.vocabulary.text(attribute)),
                }
            }
            Clash::Marker { value, marker } => {
                format!(
                    "{} does not fit the marker {}",
                    self.brief(value),
                    self.brief(marker)
                )
            }
            Clash::Attribute {
                sort: Symbol::TOP,
                attribute,
            } => {
                format!(
                    "no sort has the attribute {}",
                    self.vocabulary.text(attribute)
                )
            }
            Clash::Attribute { sort, attribute } => {
                let [sort, attribute] =
                    [sort, attribute].map(|symbol| self.vocabulary.text(symbol));
                format!("{sort} cannot have the attribute {attribute}")
            }
        }
    }
}
