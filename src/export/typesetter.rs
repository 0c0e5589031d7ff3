//! Sets the parts of one proof in type: its words, categories, terms and strings.

use rustc_hash::FxHashSet;

use super::line::{Face, Line};
use super::mathematics;
use super::names::{Abbreviation, Argument, Names};
use super::options::Exporter;
use super::ruler::Ruler;
use crate::proof::FormulaId;
use crate::proof::StepNumber;

use crate::analysis::composition::untyped;
use crate::base::budget::{Budget, Limit, Meter, deep};
use crate::category::{Connective, Kind};
use crate::feature::quote;
use crate::logic;
use crate::proof::{Formula, Formulas, Inference, Mark, Piece, Proof, Terms, Token};

pub(super) struct Typesetter<'a> {
    pub(super) proof: &'a Proof,
    pub(super) options: &'a Exporter,
    pub(super) ruler: Ruler,
    pub(super) formulas: Formulas<'a>,
    pub(super) terms: Terms<'a>,
    suffixes: FxHashSet<StepNumber>,
    names: Option<Names<'a>>,
    /// By step, its formula and its type, once they have been composed.
    denotations: Vec<(logic::Formula, logic::Type)>,
    /// The names that the hypotheses have in those formulas.
    hypotheses: FxHashSet<String>,
}

impl<'a> Typesetter<'a> {
    pub(super) fn new(proof: &'a Proof, options: &'a Exporter, ruler: Ruler) -> Self {
        let formulas = match options.features {
            Some(false) => proof.bare_formulas(),
            Some(true) | None => proof.formulas(),
        };
        Typesetter {
            proof,
            options,
            ruler,
            formulas,
            terms: proof.terms(),
            suffixes: proof.suffixes().collect(),
            names: options.names.then(|| Names::new(proof)),
            denotations: Vec::new(),
            hypotheses: FxHashSet::default(),
        }
    }

    /// Finds the formulas of the steps, if they are asked for and the grammar has them.
    pub(super) fn compose(&mut self) -> Result<(), Limit> {
        if self.options.formulas || self.options.types {
            let denotations = self.proof.denotations(&mut Meter::new(Budget::default()))?;
            self.denotations = denotations.unwrap_or_default();
        }
        for ((formula, _), step) in self.denotations.iter().zip(self.proof.steps()) {
            if let Inference::Hypothesis(_) = self.proof.inference(step) {
                self.hypotheses.insert(untyped(formula));
            }
        }
        Ok(())
    }

    /// A row each for a step's formula and its type, as far as they are asked for.
    pub(super) fn denotation(&self, step: StepNumber) -> Vec<Line> {
        let Some((formula, ty)) = self.denotations.get(step.index()) else {
            return Vec::new();
        };
        let mut rows = Vec::new();
        if self.options.formulas {
            rows.push(mathematics::formula(formula, &self.hypotheses));
        }
        if self.options.types {
            rows.push(mathematics::of_type(ty));
        }
        rows
    }

    /// The term of a proof, whether or not its steps show theirs.
    pub(super) fn whole_term(proof: &Proof) -> Line {
        let mut line = Line::default();
        proof
            .terms()
            .write(proof.root(), &mut |piece| set(piece, &mut line));
        line
    }

    pub(super) fn sign(&self, connective: Connective) -> &'static str {
        if connective == Connective::Product {
            self.ruler.pick("*", "•")
        } else {
            connective.sign()
        }
    }

    /// The name of a rule, which may begin with its connective.
    pub(super) fn rule(&self, name: &str) -> Line {
        Line::roman(&name.replace('*', self.sign(Connective::Product)))
    }

    /// The word of a step that is one. A suffix has a hyphen before it.
    pub(super) fn word(&self, step: StepNumber) -> Option<Line> {
        let hyphen = if self.suffixes.contains(&step) {
            "-"
        } else {
            ""
        };
        let edge = self.proof.edge(step)?;
        Some(Line::roman(hyphen).with(Face::Roman, &edge.word))
    }

    pub(super) fn category(&self, formula: FormulaId) -> Line {
        match &self.names {
            Some(names) => self.abbreviated(names, formula, false),
            None => self.written_out(formula),
        }
    }

    /// A category with `cat` names. A part of another has brackets if it is binary and has no name.
    fn abbreviated(&self, names: &Names<'_>, formula: FormulaId, is_part: bool) -> Line {
        if let Some(abbreviation) = names.of(formula) {
            return deep(|| self.name(names, abbreviation, formula));
        }
        let Formula::Compound(compound) = self.proof.formula(formula) else {
            return self.written_out(formula);
        };
        let sign = self.sign(compound.connective());
        let parts = compound
            .parts()
            .iter()
            .map(|part| deep(|| self.abbreviated(names, *part, true)));
        let joined = Line::joined(parts, sign);
        match compound.parts() {
            [_] => Line::roman(sign).then(joined),
            _ if is_part => Line::roman("(").then(joined).with(Face::Roman, ")"),
            _ => joined,
        }
    }

    /// As in a grammar, the features after a name are those of its final result.
    fn name(&self, names: &Names<'_>, abbreviation: &Abbreviation, mut formula: FormulaId) -> Line {
        let mut line = Line::new(Face::Italic, &abbreviation.name);
        if !abbreviation.arguments.is_empty() {
            let arguments = abbreviation
                .arguments
                .iter()
                .map(|argument| match argument {
                    Argument::Formula(argument) => self.abbreviated(names, *argument, false),
                    Argument::Value(value) => Line::new(Face::Italic, value),
                });
            line = line
                .with(Face::Roman, "(")
                .then(Line::joined(arguments, ", "))
                .with(Face::Roman, ")");
        }
        while let Formula::Compound(compound) = self.proof.formula(formula) {
            match compound.kind() {
                Kind::Function { result, .. } | Kind::Transparent(result) => formula = *result,
                Kind::Pair(..) => return line,
            }
        }
        self.formulas.write(formula, &mut |token| {
            if let Token::Features(features) = token {
                line.push(Face::Subscript, features);
            }
        });
        line
    }

    fn written_out(&self, formula: FormulaId) -> Line {
        let mut line = Line::default();
        self.formulas.write(formula, &mut |token| match token {
            Token::Name(name) => line.push(Face::Italic, &quote(name)),
            Token::Features(features) => line.push(Face::Subscript, features),
            Token::Connective(connective) => line.push(Face::Roman, self.sign(connective)),
            Token::Bracket(bracket) => line.push(Face::Roman, bracket),
        });
        line
    }

    pub(super) fn conclusion(&self, step: StepNumber) -> Line {
        self.category(self.proof.concluded(step))
    }

    /// A step's term, if terms are asked for.
    pub(super) fn term(&self, step: StepNumber) -> Option<Line> {
        self.options.terms.then(|| {
            let mut line = Line::default();
            self.terms.write(step, &mut |piece| set(piece, &mut line));
            line
        })
    }

    /// What a step concludes, after its term if terms are asked for.
    pub(super) fn labelled(&self, step: StepNumber) -> Line {
        let term = self.term(step).map(|term| term.with(Face::Roman, " : "));
        term.unwrap_or_default().then(self.conclusion(step))
    }

    /// The words, variables and gaps of a string, with a separator between them.
    pub(super) fn string(&self, marks: &[Mark], separator: &str) -> Line {
        Line::joined(marks.iter().map(|mark| self.mark(*mark)), separator)
    }

    fn mark(&self, mark: Mark) -> Line {
        let mut line = Line::default();
        if matches!(mark, Mark::Stretch { leaf, .. } if self.suffixes.contains(&leaf)) {
            line.push(Face::Roman, "-");
        }
        self.terms
            .write_mark(mark, &mut |piece| set(piece, &mut line));
        line
    }

    /// The categories of a string's leaves, each as `assumption` sets it. What stands in the gaps of one
    /// follows it in braces, as in Morrill's hypersequents: `s↑np{np}`, and `a{b : c}` for two gaps.
    pub(super) fn configuration(
        &self,
        marks: &[Mark],
        assumption: impl Fn(StepNumber) -> Line,
    ) -> Line {
        let mut line = Line::default();
        let mut follows_a_sister = false;
        for mark in marks {
            if follows_a_sister && !matches!(mark, Mark::Stretch { number: 1.., .. }) {
                line.push(Face::Roman, ", ");
            }
            let Mark::Stretch { leaf, number } = *mark else {
                line.append(self.mark(*mark));
                follows_a_sister = true;
                continue;
            };
            follows_a_sister = usize::from(number) == self.proof.gaps(leaf);
            if number == 0 {
                line.append(assumption(leaf));
            }
            let punctuation = match (number, follows_a_sister) {
                (0, true) => "",
                (0, false) => "{",
                (_, true) => "}",
                (_, false) => " : ",
            };
            line.push(Face::Roman, punctuation);
        }
        line
    }
}

fn set(piece: Piece<'_>, line: &mut Line) {
    match piece {
        Piece::Text(text) => line.push(Face::Roman, text),
        Piece::Variable(stem, number) => {
            line.push(Face::Italic, stem);
            line.push(Face::Subscript, &number.to_string());
        }
    }
}
