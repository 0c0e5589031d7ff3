//! The `cat` names with which a proof's categories were written. A word's category is matched with
//! its declaration; what no declaration wrote, such as a hypothesis, takes the name of its like.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::analysis::written::Sources;
use crate::base::budget::deep;
use crate::proof::FormulaId;
use crate::proof::{Formula, Formulas, Proof};
use crate::syntax::tree::{Category, CategoryForm, Declaration, Name};

/// A use of a `cat` name.
#[derive(Clone)]
pub(super) struct Abbreviation {
    pub(super) name: SmolStr,
    pub(super) arguments: Vec<Argument>,
}

#[derive(Clone)]
pub(super) enum Argument {
    Formula(FormulaId),
    /// One that stands only among features.
    Value(SmolStr),
}

pub(super) struct Names<'a> {
    /// By each formula that a declaration wrote, its name, or `None` if it was written out.
    written: FxHashMap<FormulaId, Option<Abbreviation>>,
    /// By its text without features, the first name that a compound was written with.
    by_text: FxHashMap<String, Abbreviation>,
    bare: Formulas<'a>,
    proof: &'a Proof,
}

/// A use of a name whose definition is being matched.
struct Call<'a> {
    parameters: &'a [Name],
    arguments: &'a [Category],
    /// By parameter, the formula that it has matched.
    matched: Vec<Option<FormulaId>>,
    /// The call in whose definition the arguments stand.
    caller: Option<usize>,
}

struct Matcher<'a> {
    proof: &'a Proof,
    definitions: &'a FxHashMap<SmolStr, (Vec<Name>, Category)>,
    /// The variable of the declaration's `∀`.
    variable: Option<&'a Name>,
    calls: Vec<Call<'a>>,
    /// The inner ones first.
    found: Vec<(FormulaId, Option<Abbreviation>)>,
    /// How many `;` have been passed.
    choices: usize,
}

impl<'a> Names<'a> {
    pub(super) fn new(proof: &'a Proof) -> Self {
        let grammar = &proof.checked().grammar;
        let sources = Sources::new(grammar);
        let mut definitions = FxHashMap::default();
        for declaration in sources.declarations("cat") {
            if let Declaration::Cat {
                name,
                parameters,
                category,
            } = declaration
            {
                definitions.insert(name.text, (parameters, category));
            }
        }
        let mut names = Names {
            written: FxHashMap::default(),
            by_text: FxHashMap::default(),
            bare: proof.bare_formulas(),
            proof,
        };
        for step in &proof.checked().words {
            let declaration = proof
                .edge(*step)
                .and_then(|edge| sources.declaration_at(grammar.lexemes[edge.lexeme].span));
            let Some(
                Declaration::Entry {
                    category, sense, ..
                }
                | Declaration::Spelled {
                    category, sense, ..
                },
            ) = &declaration
            else {
                continue;
            };
            let mut matcher = Matcher {
                proof,
                definitions: &definitions,
                variable: sense.generic.as_deref(),
                calls: Vec::new(),
                found: Vec::new(),
                choices: 0,
            };
            if matcher.matches(category, proof.concluded(*step), None) {
                matcher
                    .found
                    .into_iter()
                    .for_each(|(formula, name)| names.add(formula, name));
            }
        }
        names
    }

    fn add(&mut self, formula: FormulaId, name: Option<Abbreviation>) {
        if let (Some(name), Formula::Compound(_)) = (&name, self.proof.formula(formula)) {
            self.by_text
                .entry(self.bare.text(formula))
                .or_insert_with(|| name.clone());
        }
        self.written.insert(formula, name);
    }

    pub(super) fn of(&self, formula: FormulaId) -> Option<&Abbreviation> {
        match self.written.get(&formula) {
            Some(written) => written.as_ref(),
            None => self.by_text.get(&self.bare.text(formula)),
        }
    }
}

impl<'a> Matcher<'a> {
    /// Whether a formula is what some choices make of a written category. `call` is the one in whose definition that stands.
    fn matches(&mut self, written: &'a Category, formula: FormulaId, call: Option<usize>) -> bool {
        deep(|| match (&written.form, self.proof.formula(formula)) {
            (
                CategoryForm::Named {
                    name, arguments, ..
                },
                _,
            ) => self.matches_name(name, arguments, formula, call),
            (CategoryForm::Compound(written), Formula::Compound(own)) => {
                self.found.push((formula, None));
                let mut pairs = written.parts().iter().zip(own.parts());
                written.connective() == own.connective()
                    && pairs.all(|(written, part)| self.matches(written, *part, call))
            }
            (CategoryForm::Compound(_), Formula::Basic(..)) => false,
            (CategoryForm::Choice(alternatives), _) => {
                self.choices += 1;
                let before = self.found.len();
                alternatives.iter().any(|alternative| {
                    self.found.truncate(before);
                    self.matches(alternative, formula, call)
                })
            }
        })
    }

    fn matches_name(
        &mut self,
        name: &'a Name,
        arguments: &'a [Category],
        formula: FormulaId,
        call: Option<usize>,
    ) -> bool {
        if let Some(own) = call.map(|call| &mut self.calls[call])
            && let Some(position) = own
                .parameters
                .iter()
                .position(|parameter| name.is(&parameter.text))
        {
            own.matched[position] = Some(formula);
            let argument = own.arguments.get(position);
            let caller = own.caller;
            return argument.is_some_and(|argument| self.matches(argument, formula, caller));
        }
        if self
            .variable
            .is_some_and(|variable| name.is(&variable.text))
        {
            return true;
        }
        let Some((parameters, body)) = self.definitions.get(&name.text).filter(|_| !name.quoted)
        else {
            let vocabulary = &self.proof.checked().grammar.vocabulary;
            return matches!(self.proof.formula(formula), Formula::Basic(own, _) if vocabulary.text(own) == *name.text);
        };
        let inner = self.calls.len();
        self.calls.push(Call {
            parameters,
            arguments,
            matched: vec![None; parameters.len()],
            caller: call,
        });
        let choices = self.choices;
        let is_match = self.matches(body, formula, Some(inner));
        let matched = self.calls.swap_remove(inner).matched;
        // A name for a choice is not one for the alternative that was taken, and `cat same(X) = X` names nothing.
        if is_match && self.choices == choices && !matched.contains(&Some(formula)) {
            let argument =
                |(matched, written): (Option<FormulaId>, &Category)| match (matched, &written.form)
                {
                    (Some(formula), _) => Argument::Formula(formula),
                    (None, CategoryForm::Named { name, .. }) => Argument::Value(name.text.clone()),
                    (None, _) => Argument::Value("…".into()),
                };
            let arguments = matched.into_iter().zip(arguments).map(argument).collect();
            self.found.push((
                formula,
                Some(Abbreviation {
                    name: name.text.clone(),
                    arguments,
                }),
            ));
        }
        is_match
    }
}
