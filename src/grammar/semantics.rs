//! What a grammar says about formulas: the types of its categories and constants, the formulas of
//! its words and rules or the translation of its meanings, and its axioms.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::{SmolStr, format_smolstr};

use super::code::FunctionId;
use crate::base::budget::{Limit, deep};
use crate::base::text::Span;
use crate::category::Category;
use crate::feature::Symbol;
use crate::grammar::rules::RuleId;
use crate::logic::{Draft, Expr, Formula, Senses, Signature, Solution, Term, Theory, Type};
use crate::morphology::LexemeId;

/// In the formula of a lexeme or a rule, the constant that stands for its word or its mother.
pub(super) const WORD: &str = "$word";

#[derive(Default)]
pub(crate) struct Semantics {
    pub(crate) source: FormulaSource,
    pub(crate) signature: Signature,
    /// Closed and normal.
    pub(crate) axioms: Vec<Formula>,
    pub(super) senses: Arc<Senses>,
    pub(super) theory: OnceLock<Theory>,
    /// By category, its type if it has exactly one. Alternatives of a `;` may differ in theirs.
    pub(super) types: Vec<Option<Type>>,
    pub(super) basic_types: FxHashMap<Symbol, Type>,
    /// The formulas that `let` names.
    pub(crate) definitions: FxHashMap<SmolStr, Expr>,
}

/// Where the formula of a reading comes from.
#[derive(Default)]
pub(crate) enum FormulaSource {
    #[default]
    None,
    /// It is composed along the proof.
    Lexicon(Box<Lexicon>),
    /// It is translated from the meaning, by the first clause that fits each part.
    Translation(Vec<Clause>),
}

/// The formulas written with `:=`.
pub(crate) struct Lexicon {
    /// What turns a draft into a formula. That waits until it is used, as most words never are.
    pub(super) solution: Solution<'static>,
    pub(super) lexemes: Vec<Instances>,
    pub(super) rules: Vec<Instances>,
    /// Whether any entry or rule also has a meaning written with `=`.
    pub(crate) has_meanings: bool,
}

/// One formula at each type that its category can have. There are none if it is just [`WORD`].
pub(super) type Instances = SmallVec<[(Type, Draft); 1]>;

/// A `translate` declaration.
#[derive(Debug)]
pub(crate) struct Clause {
    /// In the program, the function from the pattern to the list of what the holes stand for.
    pub(crate) function: FunctionId,
    /// The symbol or the functor that a value must have, if the pattern names one.
    pub(crate) head: Option<Symbol>,
    /// Its constants are quoted, and the names of its holes are made by [`hole_name`].
    pub(crate) formula: Expr,
    pub(crate) span: Span,
}

/// The name that stands in a clause's formula for the nth of its meanings.
pub(super) fn hole_name(number: usize) -> SmolStr {
    format_smolstr!("${number}")
}

/// The inverse of [`hole_name`].
pub(crate) fn hole_number(name: &str) -> Option<usize> {
    name.strip_prefix('$')?.parse().ok()
}

impl Semantics {
    /// The axioms, indexed for inference when that is first asked for.
    pub(crate) fn theory(&self) -> &Theory {
        self.theory
            .get_or_init(|| Theory::new(&self.axioms, self.senses.clone()))
    }

    pub(crate) fn lexicon(&self) -> Option<&Lexicon> {
        match &self.source {
            FormulaSource::Lexicon(lexicon) => Some(lexicon),
            FormulaSource::None | FormulaSource::Translation(_) => None,
        }
    }

    pub(crate) fn type_of(&self, category: Category) -> Option<&Type> {
        self.types.get(category.index())?.as_ref()
    }

    pub(crate) fn basic_type(&self, name: Symbol) -> Option<&Type> {
        self.basic_types.get(&name)
    }

    /// The formula of a word at one of the types of its lexeme.
    pub(crate) fn word(&self, lexeme: LexemeId, word: &str, ty: &Type) -> Result<Formula, Limit> {
        let instances = self.lexicon().and_then(|it| it.lexemes.get(lexeme.index()));
        self.instance(instances, word, ty)
    }

    /// The formula of a rule, at the type of a function from its daughters to its mother.
    pub(crate) fn rule(&self, rule: RuleId, mother: &str, ty: &Type) -> Result<Formula, Limit> {
        let instances = self.lexicon().and_then(|it| it.rules.get(rule.index()));
        self.instance(instances, mother, ty)
    }

    fn instance(
        &self,
        instances: Option<&Instances>,
        word: &str,
        ty: &Type,
    ) -> Result<Formula, Limit> {
        let constant = |ty: &Type| {
            let name = match self.signature.type_of(word) {
                Some(known) if known != ty => overloaded(word, ty),
                _ => word.into(),
            };
            Formula::constant(name, ty.clone())
        };
        let found = instances.and_then(|all| all.iter().find(|(own, _)| own == ty));
        let Some(((_, draft), lexicon)) = found.zip(self.lexicon()) else {
            return Ok(constant(ty));
        };
        // A draft can only fail by having a type that is too large.
        let formula = lexicon
            .solution
            .formula(draft)
            .map_err(|_| Limit::Meaning)?;
        Ok(with_word(&formula, &constant).unwrap_or(formula))
    }
}

/// The formula with a constant for each [`WORD`], or `None` if it has none.
fn with_word(formula: &Formula, constant: &impl Fn(&Type) -> Formula) -> Option<Formula> {
    if let Term::Constant(name, ty) = formula.term() {
        return (name == WORD).then(|| constant(ty));
    }
    let mut has_word = false;
    let Ok(term) = formula.term().try_map(|part| {
        let changed = deep(|| with_word(part, constant));
        has_word |= changed.is_some();
        Ok::<_, std::convert::Infallible>(changed.unwrap_or_else(|| part.clone()))
    });
    has_word.then(|| term.into())
}

/// The name of a word's constant when the bare word names one of another type: `book_eet` for the
/// verb beside `book` for the noun. An argument that is a function is closed by a further `_`.
pub(crate) fn overloaded(word: &str, ty: &Type) -> SmolStr {
    format_smolstr!("{word}_{}", letters(ty))
}

fn letters(ty: &Type) -> String {
    let part = |part: &Type| deep(|| letters(part));
    if let Some((argument, result)) = ty.as_function() {
        let close = if argument.base_name().is_some() {
            ""
        } else {
            "_"
        };
        format!("{}{close}{}", part(argument), part(result))
    } else if let Some((first, second)) = ty.as_pair() {
        format!("{}x{}", part(first), part(second))
    } else {
        ty.base_name().unwrap_or_default().to_owned()
    }
}
