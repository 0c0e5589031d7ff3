//! The categories in a proof: every choice made, and the features as they stand after unification.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::FormulaId;
use super::StepNumber;
use super::{Formula, Inference, Proof};
use crate::base::budget::{Limit, MEANING_SIZE, deep};
use crate::category::{Category, Connective, Shape};
use crate::feature::{Form, Heap, Numbering, Outline, Value, quote};
use crate::grammar::Tables;
use crate::lattice::Edge;

/// A piece of a category as it is written.
#[derive(Clone, Copy)]
pub(crate) enum Token<'a> {
    Name(&'a str),
    /// In their brackets.
    Features(&'a str),
    Connective(Connective),
    Bracket(&'static str),
}

/// Writes the formulas of one proof, numbering their variables alike.
pub(crate) struct Formulas<'a> {
    proof: &'a Proof,
    features: Vec<Rc<str>>,
    is_cut: bool,
}

/// Writes the features of basic categories. Those that have been unified get the same text.
struct Features {
    heap: Heap,
    numbering: Numbering,
    written: FxHashMap<Value, Rc<str>>,
    /// How many more parts may be written. Once it is `None`, all further features are `[…]`.
    room: Option<usize>,
}

impl Features {
    fn new(grammar: &Tables) -> Self {
        let heap = Heap::new(grammar.vocabulary.clone());
        Features {
            heap,
            numbering: Numbering::default(),
            written: FxHashMap::default(),
            room: Some(MEANING_SIZE),
        }
    }

    fn text(&mut self, value: Value) -> Rc<str> {
        let Features {
            heap,
            numbering,
            written,
            room,
        } = self;
        let value = heap.resolve(value);
        let text = || {
            if heap.is_unbound(value) {
                return "".into();
            }
            let outline = room.and_then(|_| heap.outline_among(value, numbering).ok());
            *room = room
                .zip(outline.as_ref())
                .and_then(|(room, outline)| room.checked_sub(outline.size()));
            room.and(outline).map_or("[…]".into(), |outline| {
                Attributes(&outline).to_string().into()
            })
        };
        written.entry(value).or_insert_with(text).clone()
    }

    fn category(
        &mut self,
        grammar: &Tables,
        category: Category,
        features: Option<Value>,
    ) -> String {
        match grammar.categories.shape(category) {
            Shape::Basic(_) => {
                grammar.show(category) + &features.map_or("".into(), |own| self.text(own))
            }
            Shape::Compound(compound) => {
                let parts = compound.map(|position, part| {
                    let own = compound.features_of(position, features, &self.heap);
                    self.part(grammar, *part, own)
                });
                parts.written()
            }
            Shape::Choice(alternatives) => {
                let parts = alternatives.iter().zip(1..).map(|(alternative, child)| {
                    let own = self.heap.part(features, child);
                    self.part(grammar, *alternative, own)
                });
                parts.collect::<Vec<_>>().join(";")
            }
        }
    }

    fn part(&mut self, grammar: &Tables, part: Category, features: Option<Value>) -> String {
        let text = deep(|| self.category(grammar, part, features));
        if grammar.categories.needs_brackets(part) {
            format!("({text})")
        } else {
            text
        }
    }
}

/// Categories that share their features, as they are declared: before any choice or unification.
pub(crate) fn declared(grammar: &Tables, categories: &[Category], features: u32) -> Vec<String> {
    let mut writer = Features::new(grammar);
    let all = (features > 0).then(|| writer.heap.thaw(&grammar.features[features as usize]));
    let mut rest = writer.heap.part(all, 0);
    let mut texts = Vec::new();
    for (position, category) in categories.iter().enumerate() {
        let own = if position + 1 == categories.len() {
            rest
        } else {
            writer.heap.part(rest, 0)
        };
        texts.push(writer.category(grammar, *category, own));
        rest = writer.heap.part(rest, 1);
    }
    texts
}

impl Proof {
    pub(crate) fn formulas(&self) -> Formulas<'_> {
        let mut features = Vec::new();
        let mut is_cut = false;
        if let Some(graph) = &self.checked().features {
            let mut writer = Features::new(&self.checked().grammar);
            let all = writer.heap.thaw(graph);
            let values = writer.heap.children(all)[1..].to_vec();
            features.extend(values.into_iter().map(|value| writer.text(value)));
            is_cut = writer.room.is_none();
        }
        Formulas {
            proof: self,
            features,
            is_cut,
        }
    }

    /// The formulas without their features.
    pub(crate) fn bare_formulas(&self) -> Formulas<'_> {
        Formulas {
            proof: self,
            features: Vec::new(),
            is_cut: false,
        }
    }

    /// The formula that a step concludes.
    pub(crate) fn concluded(&self, step: StepNumber) -> FormulaId {
        self.checked().conclusions[step.index()]
    }

    pub(crate) fn formula(&self, formula: FormulaId) -> Formula {
        self.checked().formulas[formula.index()]
    }

    pub(crate) fn inference(&self, step: StepNumber) -> &Inference {
        &self.checked().derivation.steps[step.index()].inference
    }

    /// All the steps, each after its premises.
    pub(crate) fn steps(&self) -> impl DoubleEndedIterator<Item = StepNumber> + Clone + use<> {
        StepNumber::below(self.checked().conclusions.len())
    }

    /// The last step.
    pub(crate) fn root(&self) -> StepNumber {
        StepNumber::new(self.checked().conclusions.len() - 1)
    }

    /// The word of a step that is one.
    pub(crate) fn edge(&self, step: StepNumber) -> Option<&Edge> {
        let Inference::Word(edge) = self.inference(step) else {
            return None;
        };
        Some(&self.checked().lattice.edges[*edge as usize])
    }

    /// Whether it proves a bare sequent, and not a sentence of a grammar.
    pub(crate) fn is_of_sequent(&self) -> bool {
        self.checked().lattice.is_sequent
    }

    /// The sentence or the sequent, as it was given.
    pub(crate) fn input(&self) -> &str {
        let checked = self.checked();
        if self.is_of_sequent() {
            checked.grammar.sources[0].text()
        } else {
            &checked.lattice.text
        }
    }

    /// The steps of the words that are written in one with the word before them.
    pub(crate) fn suffixes(&self) -> impl Iterator<Item = StepNumber> {
        self.checked().words.windows(2).filter_map(|pair| {
            let before = self.edge(pair[0])?;
            let edge = self.edge(pair[1])?;
            let is_bound = edge.span.is_empty() || self.checked().grammar.is_suffix(edge.lexeme);
            (edge.span.start < before.span.end + usize::from(is_bound)).then_some(pair[1])
        })
    }

    /// The words that the text was cut into, as their entries have them.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.checked()
            .words
            .iter()
            .filter_map(|step| self.edge(*step))
            .map(|edge| &*edge.word)
    }

    /// The category that is proved, with its features as they stand after unification. They are `[…]`
    /// if the proof's are past [their limit](Limit::Features).
    pub fn category(&self) -> String {
        self.formulas().conclusion(self.root())
    }
}

impl Formulas<'_> {
    /// Checks that no features were too large to write.
    pub(crate) fn check(&self) -> Result<(), Limit> {
        if self.is_cut {
            Err(Limit::Features)
        } else {
            Ok(())
        }
    }

    /// What a step concludes, as it would be written in a grammar.
    pub(crate) fn conclusion(&self, step: StepNumber) -> String {
        self.text(self.proof.concluded(step))
    }

    pub(crate) fn text(&self, formula: FormulaId) -> String {
        let mut text = String::new();
        self.write(formula, &mut |token| match token {
            Token::Name(name) => text.push_str(&quote(name)),
            Token::Features(piece) | Token::Bracket(piece) => text.push_str(piece),
            Token::Connective(connective) => text.push_str(connective.sign()),
        });
        text
    }

    pub(crate) fn write(&self, formula: FormulaId, out: &mut impl FnMut(Token<'_>)) {
        match self.proof.formula(formula) {
            Formula::Basic(name, features) => {
                out(Token::Name(
                    &self.proof.checked().grammar.vocabulary.text(name),
                ));
                if let Some(text) = features.and_then(|number| self.features.get(number as usize)) {
                    out(Token::Features(text));
                }
            }
            Formula::Compound(compound) => {
                for (position, part) in compound.parts().iter().enumerate() {
                    if position + 1 == compound.parts().len() {
                        out(Token::Connective(compound.connective()));
                    }
                    self.side(*part, out);
                }
            }
        }
    }

    fn side(&self, formula: FormulaId, out: &mut impl FnMut(Token<'_>)) {
        let needs_brackets = match self.proof.formula(formula) {
            Formula::Basic(..) => false,
            Formula::Compound(compound) => compound.parts().len() > 1,
        };
        if !needs_brackets {
            return deep(|| self.write(formula, out));
        }
        out(Token::Bracket("("));
        deep(|| self.write(formula, out));
        out(Token::Bracket(")"));
    }
}

/// Features without their sort, which their attributes imply.
struct Attributes<'a>(&'a Outline);

impl fmt::Display for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = self.0.root();
        if root.form() == Form::Structure {
            root.write_attributes(f)
        } else {
            Ok(())
        }
    }
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Proof").field(&self.term()).finish()
    }
}
