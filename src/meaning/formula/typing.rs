//! From a translation as it was put together to a formula: its types are inferred, the constants
//! that the meaning named are told apart by them, and it is normalised.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use crate::base::budget::{Limit, Meter, deep};
use crate::base::text::Span;
use crate::grammar::Tables;
use crate::grammar::semantics::overloaded;
use crate::logic::{Bound, Definition, Expr, Formula, Term, Type, TypeError, TypeInference};

/// Begins each name that comes from the meaning. No written name can, so none is mistaken for one.
const MARK: char = '\u{2060}';

/// Why a reading has no formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormulaError {
    /// The grammar gives its readings none.
    #[error("the grammar has no formulas; it needs `type` and `:=`, or `translate`")]
    Untyped,
    /// The grammar's `translate` clauses do not cover the meaning, or make something ill typed of it.
    #[error("{0}")]
    Untranslatable(String),
    /// The translation gave up.
    #[error(transparent)]
    Limit(#[from] Limit),
}

impl FormulaError {
    /// A mistake in translating, with the place in the grammar if there is one.
    pub(super) fn at(message: &str, span: Option<Span>, grammar: &Tables) -> Self {
        let mut message = message.replace(MARK, "");
        if let Some(span) = span {
            message += &format!(" ({})", grammar.place(span));
        }
        FormulaError::Untranslatable(message)
    }
}

/// The name in a translation of a constant that a symbol of the meaning names.
pub(super) fn constant_name(symbol: &str) -> SmolStr {
    format_smolstr!("{MARK}{symbol}")
}

/// The name in a translation of the nth variable of the meaning.
pub(super) fn variable_name(number: usize) -> SmolStr {
    format_smolstr!("{MARK}{MARK}X{number}")
}

/// The formulas of translations that share their constants.
pub(super) fn formulas(
    translations: &[Expr],
    grammar: &Tables,
    meter: &mut Meter,
) -> Result<Vec<Formula>, FormulaError> {
    let semantics = &grammar.semantics;
    let scope = |name: &str| match semantics.definitions.get(name) {
        Some(body) => Some(Definition::Expr(body)),
        None => name
            .starts_with(MARK)
            .then(|| Definition::AnyType(name.into())),
    };
    let refuse = |error: TypeError| {
        let span = Some(error.span).filter(|span| *span != Span::default());
        let message = format!("the translation is ill typed: {}", error.message);
        FormulaError::at(&message, span, grammar)
    };
    let needed = semantics.type_of(grammar.goal.category);
    let mut inference = TypeInference::over(&semantics.signature);
    let mut drafts = Vec::with_capacity(translations.len());
    for translation in translations {
        let draft = inference
            .check(translation, needed, &scope)
            .map_err(refuse)?;
        meter.spend(4 * draft.size())?;
        drafts.push(draft);
    }
    let solution = inference.solve();
    let written = solution.signature();
    let mut naming = Naming {
        fixed: &|name| {
            semantics
                .signature
                .type_of(name)
                .or(written.type_of(name))
                .cloned()
        },
        met: FxHashMap::default(),
    };
    let mut formulas = Vec::with_capacity(drafts.len());
    for draft in &drafts {
        let formula = solution.formula(draft).map_err(refuse)?.normalise(meter)?;
        meter.spend(formula.size())?;
        formulas.push(naming.named(&formula.without_units()));
    }
    Ok(formulas)
}

/// Gives their final names to the constants and variables that came from the meaning.
struct Naming<'a> {
    /// The type of a constant that the grammar writes out.
    fixed: &'a dyn Fn(&str) -> Option<Type>,
    /// The type at which each bare name is taken.
    met: FxHashMap<SmolStr, Type>,
}

impl Naming<'_> {
    fn named(&mut self, formula: &Formula) -> Formula {
        let Ok(mut term) = formula
            .term()
            .try_map(|part| Ok::<_, std::convert::Infallible>(deep(|| self.named(part))));
        match &mut term {
            Term::Constant(name, ty) => {
                if let Some(word) = name.strip_prefix(MARK) {
                    *name = self.constant(word, ty);
                }
            }
            Term::Bind(_, Bound { name, ty }, _) if name.starts_with(MARK) => {
                *name = SmolStr::new_static(ty.variable_name());
            }
            _ => {}
        }
        term.into()
    }

    fn constant(&mut self, word: &str, ty: &Type) -> SmolStr {
        let first = || (self.fixed)(word).unwrap_or_else(|| ty.clone());
        if self.met.entry(word.into()).or_insert_with(first) == ty {
            word.into()
        } else {
            overloaded(word, ty)
        }
    }
}
