//! Meanings with their names looked up, ready for the evaluator.

use smol_str::SmolStr;

use crate::feature::Symbol;
use crate::text::Span;

/// A variable's place among those of its declaration.
pub(crate) type Slot = usize;
/// `$word` and `$span` are the first two variables of every declaration.
pub(crate) const WORD: Slot = 0;
pub(crate) const SPAN: Slot = 1;

/// The same code can be evaluated, or matched as a pattern.
#[derive(Debug)]
pub(crate) enum Code {
    Symbol(Symbol),
    Variable(Slot),
    /// `_`
    Anything,
    Bottom,
    Present,
    Absent,
    /// An index into [`Program::templates`].
    Template(u32),
    /// An index into [`Program::functions`].
    Function(u32),
    /// A function in a pattern: its `var` and its `val`.
    Probe(Box<[Code; 2]>),
    /// The function, then its arguments.
    Application(Vec<Code>),
    Ranked(Vec<Code>),
    Disjunction(Vec<Code>),
    /// `P | Q | Rest` in a pattern: the patterns, then the rest.
    Take(Vec<Code>),
    Unification(Vec<Code>),
    /// `A & B` outside a pattern, with `$present` or `$absent` in it: a value, and the other
    /// operands, each with whether it is such a test and so is matched as a pattern.
    Test(Box<Code>, Vec<(bool, Code)>),
    /// A value and a marker.
    Check(Box<[Code; 2]>),
    Structure {
        sort: Symbol,
        attributes: Vec<(Label, Code)>,
        rests: Vec<Code>,
    },
    List(Vec<Element>),
    Set(Vec<Element>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Label {
    Plain(Symbol),
    Variable(Slot),
}

#[derive(Debug)]
pub(crate) struct Element {
    pub(crate) spliced: bool,
    pub(crate) code: Code,
}

/// The meaning of one declaration.
#[derive(Debug)]
pub(crate) struct Body {
    pub(crate) code: Code,
    pub(crate) slots: usize,
    /// Whether it, or a template in it, mentions `$word` or `$span`.
    pub(crate) uses_word: bool,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) pattern: Code,
    pub(crate) body: Code,
    /// The variables from outside that it mentions, which its closures hold.
    pub(crate) captures: Vec<Slot>,
    pub(crate) slots: usize,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(crate) templates: Vec<(SmolStr, Body)>,
    pub(crate) functions: Vec<Function>,
}
