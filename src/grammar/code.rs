//! Meanings with their names looked up, ready for the evaluator.

use std::ops::{Index, Range};

use smol_str::SmolStr;

use crate::base::text::Span;
use crate::feature::Symbol;
use crate::syntax::notation::Relation;

/// A variable's place among those of its declaration.
pub(crate) type Slot = usize;
/// `$word` and `$span` are the first two variables of every declaration.
pub(crate) const WORD: Slot = 0;
pub(crate) const SPAN: Slot = 1;

/// An index into [`Program::templates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TemplateId(pub(crate) u32);

/// An index into [`Program::functions`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct FunctionId(pub(crate) u32);

/// An index into [`Program::conditions`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConditionId(pub(crate) u32);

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
    Template(TemplateId),
    Function(FunctionId),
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
    /// `$if(A <= B, C, D)`
    If(Box<[Code; 4]>),
    /// `$match`: a value, and its cases.
    Match(Box<Code>, Vec<FunctionId>),
    /// `$join(A, B)`
    Join(Vec<Code>),
    /// `$term`: a functor, and the list of its arguments.
    Term(Box<[Code; 2]>),
    /// Code whose failure is put down to a principle, which is stated at that place.
    Blame(Symbol, Span, Box<Code>),
    /// A condition and its operands.
    Post(ConditionId, Vec<Code>),
}

pub(crate) const IF: &str = "$if";
/// What `translate` is first asked for: a whole reading, or the list of those of several sentences.
pub(crate) const SENTENCE: &str = "$sentence";
pub(crate) const DISCOURSE: &str = "$discourse";
/// The functor of a term that translates to a constant.
pub(crate) const NAME: &str = "$name";
/// The built-ins with a space in their names cannot be typed; only the notations write them.
pub(crate) const BLAME: &str = "$ blame";
/// The template that lists the inert attributes.
pub(crate) const INERT: &str = "$ inert";

/// Something that must hold of a whole reading. A route is a list of a value and attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Condition {
    /// A structure has under a label a value that was put there once only, and that licenses the
    /// attributes along a list of routes (or, with `⊥`, has no say in them).
    Licence,
    /// A value needs another at the end of a route, which has a label unless that is `<>`.
    Required,
    /// In a structure, a label is licensed.
    Licensed,
    /// An element belongs to a set.
    Member,
    /// Nothing more will be added through the end of a route.
    Complete,
    /// Its text, and routes between which a relation holds or, with `false`, does not.
    Constraint(bool, Relation),
}

/// How the failure of a condition is put, in the terms of the theory that posts it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wording {
    /// The name of the principle; empty if it has none.
    pub(crate) principle: SmolStr,
    /// What stands between the two values at fault.
    pub(crate) between: SmolStr,
    /// What follows the value at fault, if there is only one.
    pub(crate) after: SmolStr,
}

/// A condition at one place in a grammar.
#[derive(Debug)]
pub(crate) struct StatedCondition {
    pub(crate) condition: Condition,
    pub(crate) wording: Wording,
    pub(crate) span: Span,
}

const CONDITIONS: [(&str, Condition); 11] = [
    ("$ licence", Condition::Licence),
    ("$ required", Condition::Required),
    ("$ licensed", Condition::Licensed),
    ("$ member", Condition::Member),
    ("$ complete", Condition::Complete),
    ("$ exists", Condition::Constraint(true, Relation::Exists)),
    ("$ equals", Condition::Constraint(true, Relation::Equals)),
    ("$ among", Condition::Constraint(true, Relation::Among)),
    (
        "$ not exists",
        Condition::Constraint(false, Relation::Exists),
    ),
    (
        "$ not equals",
        Condition::Constraint(false, Relation::Equals),
    ),
    ("$ not among", Condition::Constraint(false, Relation::Among)),
];

impl Condition {
    pub(crate) fn named(built_in: &str) -> Option<Condition> {
        CONDITIONS
            .iter()
            .find(|(name, _)| *name == built_in)
            .map(|(_, condition)| *condition)
    }

    pub(crate) fn built_in(self) -> &'static str {
        CONDITIONS
            .iter()
            .find(|(_, condition)| *condition == self)
            .map_or("", |(name, _)| name)
    }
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

/// A meaning named by `let`.
#[derive(Debug)]
pub(crate) struct Template {
    pub(crate) name: SmolStr,
    pub(crate) body: Body,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(crate) pattern: Code,
    pub(crate) body: Code,
    /// The variables from outside that it mentions, which its closures hold.
    pub(crate) captures: Vec<Slot>,
    /// The variables of its pattern. No other function of the declaration has these slots.
    pub(crate) parameters: Range<Slot>,
    pub(crate) slots: usize,
    pub(crate) span: Span,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(crate) templates: Vec<Template>,
    pub(crate) functions: Vec<Function>,
    pub(crate) conditions: Vec<StatedCondition>,
    /// The attributes whose values never decide whether there is a reading.
    pub(crate) inert: Vec<SmolStr>,
    /// Whether any meaning mentions `$note`.
    pub(crate) has_notes: bool,
}

impl Index<TemplateId> for Program {
    type Output = Template;

    #[inline]
    fn index(&self, id: TemplateId) -> &Template {
        &self.templates[id.0 as usize]
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    #[inline]
    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0 as usize]
    }
}

impl Index<ConditionId> for Program {
    type Output = StatedCondition;

    #[inline]
    fn index(&self, id: ConditionId) -> &StatedCondition {
        &self.conditions[id.0 as usize]
    }
}
