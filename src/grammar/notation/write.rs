//! Writes meanings that no one typed. Their variables and built-ins have a space in their names,
//! so that they meet none of the grammar's.

use std::fmt::Display;

use smol_str::format_smolstr;

use crate::base::text::Span;
use crate::grammar::code::{BLAME, Condition, IF, Wording};
use crate::syntax::tree::{Element, Form, Meaning, Name};

/// The place that the meanings are said to stand at.
#[derive(Clone, Copy)]
pub(super) struct At(pub(super) Span);

impl At {
    pub(super) fn form(self, form: Form) -> Meaning {
        Meaning { form, span: self.0 }
    }

    pub(super) fn bare(self, text: impl Display) -> Name {
        Name {
            text: format_smolstr!("{text}"),
            quoted: false,
            span: self.0,
        }
    }

    pub(super) fn label(self, text: impl Display) -> Name {
        Name {
            quoted: true,
            ..self.bare(text)
        }
    }

    pub(super) fn name(self, text: impl Display) -> Meaning {
        self.form(Form::Name(self.bare(text)))
    }

    pub(super) fn symbol(self, text: impl Display) -> Meaning {
        self.form(Form::Name(self.label(text)))
    }

    pub(super) fn variable(self, name: &str, number: usize) -> Meaning {
        self.name(format_args!("_ {name} {number}"))
    }

    pub(super) fn list(self, items: impl IntoIterator<Item = Meaning>) -> Meaning {
        self.form(Form::List(
            items
                .into_iter()
                .map(|meaning| Element {
                    spliced: false,
                    meaning,
                })
                .collect(),
        ))
    }

    /// `{..._}`
    pub(super) fn open_set(self) -> Meaning {
        self.form(Form::Set(vec![Element {
            spliced: true,
            meaning: self.name("_"),
        }]))
    }

    pub(super) fn structure(self, members: impl IntoIterator<Item = (Name, Meaning)>) -> Meaning {
        let members = members
            .into_iter()
            .map(|(label, value)| (Some(label), value))
            .collect();
        self.form(Form::Structure {
            sort: None,
            members,
        })
    }

    pub(super) fn both(self, left: Meaning, right: Meaning) -> Meaning {
        self.form(Form::Unification(vec![left, right]))
    }

    pub(super) fn apply(
        self,
        function: Meaning,
        arguments: impl IntoIterator<Item = Meaning>,
    ) -> Meaning {
        self.form(Form::Application(
            [function].into_iter().chain(arguments).collect(),
        ))
    }

    pub(super) fn function(self, patterns: Vec<Meaning>, body: Meaning) -> Meaning {
        let wrap = |body, pattern| {
            self.form(Form::Function {
                hides: false,
                parts: [pattern, body].into(),
            })
        };
        patterns.into_iter().rev().fold(body, wrap)
    }

    /// Evaluates the steps for what they unify, and then the result.
    pub(super) fn sequence(self, steps: Vec<Meaning>, result: Meaning) -> Meaning {
        self.apply(
            self.function(vec![self.name("_")], result),
            [self.list(steps)],
        )
    }

    /// An outcome for each alternative, of which only that one is evaluated.
    pub(super) fn choice(self, alternatives: Vec<Meaning>) -> Meaning {
        let delayed = alternatives
            .into_iter()
            .map(|body| self.function(vec![self.name("_")], body));
        self.apply(
            self.form(Form::Disjunction(delayed.collect())),
            [self.list([])],
        )
    }

    /// The meaning, if the marker subsumes the value.
    pub(super) fn when(self, value: Meaning, marker: Meaning, meaning: Meaning) -> Meaning {
        self.apply(
            self.name(IF),
            [
                self.form(Form::Check([value, marker].into())),
                meaning,
                self.list([]),
            ],
        )
    }

    /// The meaning, whose failure is put down to a principle.
    pub(super) fn blame(self, principle: impl Display, meaning: Meaning) -> Meaning {
        self.apply(self.name(BLAME), [self.symbol(principle), meaning])
    }

    /// Posts a condition that belongs to no named principle.
    pub(super) fn post(
        self,
        condition: Condition,
        operands: impl IntoIterator<Item = Meaning>,
    ) -> Meaning {
        self.apply(self.name(condition.built_in()), operands)
    }

    /// Posts a condition, with the words in which its failure is reported.
    pub(super) fn post_worded(
        self,
        (condition, wording): (Condition, Wording),
        operands: impl IntoIterator<Item = Meaning>,
    ) -> Meaning {
        let words = [wording.principle, wording.between, wording.after];
        let words = words.map(|text| self.symbol(text));
        let worded = self.apply(self.name(condition.built_in()), words);
        self.apply(worded, operands)
    }
}
