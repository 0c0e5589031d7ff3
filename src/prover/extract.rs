//! Reads one proof off the forest, as a derivation for the checker. The forest makes each choice
//! where it is needed; a derivation gives each word and hypothesis with all its choices made.

use std::cell::Cell;

use smallvec::SmallVec;

use super::step::{Step, Transparent};
use crate::base::budget::deep;
use crate::category::Gap;
use crate::grammar::Tables;
use crate::lattice::Vertex;
use crate::proof::StepNumber;
use crate::proof::{Choices, Claim, Derivation, Inference};

/// Picks one proof in a forest.
pub(crate) trait Witness {
    /// Tells one proof of a node from its others.
    type Subproof;

    /// The last step of a subproof, and the subproofs of its premises.
    fn step(&self, subproof: Self::Subproof) -> Option<(Step, [Option<Self::Subproof>; 2])>;

    /// Where to note which step of the derivation a subproof ends in, for a witness that asks.
    fn conclusion(&self, _subproof: &Self::Subproof) -> Option<&Cell<Option<StepNumber>>> {
        None
    }
}

/// `None` if the witness names no proof.
pub(crate) fn derivation<W: Witness>(
    grammar: &Tables,
    witness: &W,
    root: W::Subproof,
) -> Option<Derivation> {
    let mut reader = Reader {
        grammar,
        witness,
        steps: Vec::with_capacity(64),
        ends: Vec::new(),
    };
    let goal = reader.read(root, &[])?.choices;
    Some(Derivation {
        steps: reader.steps,
        goal,
    })
}

struct Reader<'a, W> {
    grammar: &'a Tables,

    witness: &'a W,
    steps: Vec<Claim>,
    /// For each stretch that the forest has marked, the step of its word and the vertex where it ends.
    ends: Vec<(StepNumber, Vertex)>,
}

/// A subproof that has been read.
#[derive(Default)]
struct Read {
    step: StepNumber,
    /// The steps of its open hypotheses, in order.
    hypotheses: SmallVec<[StepNumber; 4]>,
    /// If it proves a goal, the choices made in that goal.
    choices: Choices,
}

/// These are nearly always empty or short, and then a loop is quicker than a call to copy memory.
#[inline(always)]
fn joined<T: Copy>(first: &[T], second: &[T]) -> SmallVec<[T; 4]> {
    let mut both = SmallVec::new();
    first
        .iter()
        .chain(second)
        .for_each(|number| both.push(*number));
    both
}

impl<W: Witness> Reader<'_, W> {
    #[inline(always)]
    fn claim(&mut self, inference: Inference, choices: &[u32]) -> StepNumber {
        self.steps.push(Claim {
            inference,
            choices: joined(choices, &[]),
        });
        StepNumber::new(self.steps.len() - 1)
    }

    #[inline(always)]
    fn binary(
        &mut self,
        inference: impl FnOnce([StepNumber; 2]) -> Inference,
        left: Read,
        right: Read,
    ) -> Read {
        let step = self.claim(inference([left.step, right.step]), &[]);
        Read {
            step,
            hypotheses: joined(&left.hypotheses, &right.hypotheses),
            choices: Choices::new(),
        }
    }

    /// `result` holds the choices made so far in the category that the place yields.
    fn read(&mut self, subproof: W::Subproof, result: &[u32]) -> Option<Read> {
        let conclusion = self.witness.conclusion(&subproof);
        let (step, places) = self.witness.step(subproof)?;
        let read = deep(|| self.read_step(step, places, result))?;
        conclusion.inspect(|noted| noted.set(Some(read.step)));
        Some(read)
    }

    fn read_step(
        &mut self,
        step: Step,
        [first, second]: [Option<W::Subproof>; 2],
        result: &[u32],
    ) -> Option<Read> {
        Some(match step {
            Step::Word(edge) => Read {
                step: self.claim(Inference::Word(edge), result),
                ..Read::default()
            },
            Step::Hypothesis(category) => {
                let step = self.claim(Inference::Hypothesis(category), result);
                Read {
                    step,
                    hypotheses: [step][..].into(),
                    choices: Choices::new(),
                }
            }
            Step::Over(_) => {
                self.apply_first(Inference::OverElimination, [first?, second?], result)?
            }
            Step::Up(gap, _) => {
                let inference = |premises| Inference::UpElimination(gap, premises);
                self.apply_first(inference, [first?, second?], result)?
            }
            Step::Under(_) => {
                self.apply_second(Inference::UnderElimination, [first?, second?], result)?
            }
            Step::Down(gap, _) => {
                let inference = |premises| Inference::DownElimination(gap, premises);
                self.apply_second(inference, [first?, second?], result)?
            }
            Step::OverIntroduction(_) => self.discharge_last(first?, |body, hypothesis| {
                Inference::OverIntroduction { body, hypothesis }
            })?,
            Step::UpIntroduction(gap, _) => {
                self.discharge_last(first?, |body, hypothesis| Inference::UpIntroduction {
                    gap,
                    body,
                    hypothesis,
                })?
            }
            Step::UnderIntroduction(_) => self.discharge_first(first?, |body, hypothesis| {
                Inference::UnderIntroduction { body, hypothesis }
            })?,
            Step::DownIntroduction(gap, _) => {
                self.discharge_first(first?, |body, hypothesis| Inference::DownIntroduction {
                    gap,
                    body,
                    hypothesis,
                })?
            }
            Step::Pair(_) => self.pair(Inference::ProductIntroduction, [first?, second?])?,
            Step::Wrap(gap, _) => {
                let inference = |premises| Inference::WrapIntroduction(gap, premises);
                self.pair(inference, [first?, second?])?
            }
            Step::ProductElimination(position, _) => {
                let mut body = self.read(second?, result)?;
                let product = self.bound(first?, position, &mut body)?;
                let step = self.eliminate(product, body.step);
                Read { step, ..body }
            }
            Step::WrapElimination(gap, position, _) => {
                let mut body = self.read(second?, result)?;
                let (product, hypotheses) = self.bound(first?, position, &mut body)?;
                let premises = [product, body.step];
                let step = self.claim(
                    Inference::WrapElimination {
                        gap,
                        premises,
                        hypotheses,
                    },
                    &[],
                );
                Read { step, ..body }
            }
            Step::BridgeElimination(gap, position, _) => {
                let mut body = self.read(second?, result)?;
                let (bridge, [hypothesis]) = self.bound(first?, position, &mut body)?;
                let premises = [bridge, body.step];
                let step = self.claim(
                    Inference::BridgeElimination {
                        gap,
                        premises,
                        hypothesis,
                    },
                    &[],
                );
                Read { step, ..body }
            }
            Step::Transparent(transparent, _) => self.transparent(transparent, first?, result)?,
            Step::Reorder(partition, _) => {
                let mut read = self.read(first?, result)?;
                read.hypotheses = partition.undo(&read.hypotheses).into_iter().collect();
                read
            }
            Step::Select(alternative, _) => self.read(first?, &joined(&[alternative], result))?,
            Step::Inject(alternative, _) => {
                let proof = self.read(first?, &[])?;
                Read {
                    choices: joined(&[alternative], &proof.choices),
                    ..proof
                }
            }
            Step::Rule(rule, _) => {
                let mut daughters = Vec::new();
                let mut products = Vec::new();
                let count = self.grammar.rules.all[rule.index()].daughters.len();
                let all = self.daughters(first?, count, &mut daughters, &mut products)?;
                let mother = self.claim(Inference::Rule(rule, daughters), &all.choices);
                let step = products
                    .into_iter()
                    .fold(mother, |body, product| self.eliminate(product, body));
                Read {
                    step,
                    hypotheses: all.hypotheses,
                    choices: Choices::new(),
                }
            }
            Step::Goal(_) => self.read(first?, &[])?,
        })
    }

    /// An elimination whose function is the first premise, and whose argument is written last.
    #[inline]
    fn apply_first(
        &mut self,
        inference: impl FnOnce([StepNumber; 2]) -> Inference,
        [function, argument]: [W::Subproof; 2],
        result: &[u32],
    ) -> Option<Read> {
        let argument = self.read(argument, &[])?;
        let function = self.read(function, &joined(result, &argument.choices))?;
        Some(self.binary(inference, function, argument))
    }

    /// An elimination whose function is the second premise, and whose argument is written first.
    #[inline]
    fn apply_second(
        &mut self,
        inference: impl FnOnce([StepNumber; 2]) -> Inference,
        [argument, function]: [W::Subproof; 2],
        result: &[u32],
    ) -> Option<Read> {
        let argument = self.read(argument, &[])?;
        let function = self.read(function, &joined(&argument.choices, result))?;
        Some(self.binary(inference, argument, function))
    }

    fn discharge_last(
        &mut self,
        subproof: W::Subproof,
        inference: impl FnOnce(StepNumber, StepNumber) -> Inference,
    ) -> Option<Read> {
        let mut body = self.read(subproof, &[])?;
        let hypothesis = body.hypotheses.pop()?;
        body.choices = joined(&body.choices, &self.steps[hypothesis.index()].choices);
        body.step = self.claim(inference(body.step, hypothesis), &[]);
        Some(body)
    }

    fn discharge_first(
        &mut self,
        subproof: W::Subproof,
        inference: impl FnOnce(StepNumber, StepNumber) -> Inference,
    ) -> Option<Read> {
        let mut body = self.read(subproof, &[])?;
        let hypothesis = *body.hypotheses.first()?;
        body.hypotheses.remove(0);
        body.choices = joined(&self.steps[hypothesis.index()].choices, &body.choices);
        body.step = self.claim(inference(body.step, hypothesis), &[]);
        Some(body)
    }

    fn pair(
        &mut self,
        inference: impl FnOnce([StepNumber; 2]) -> Inference,
        [left, right]: [W::Subproof; 2],
    ) -> Option<Read> {
        let left = self.read(left, &[])?;
        let right = self.read(right, &[])?;
        let choices = joined(&left.choices, &right.choices);
        Some(Read {
            choices,
            ..self.binary(inference, left, right)
        })
    }

    fn transparent(
        &mut self,
        transparent: Transparent,
        subproof: W::Subproof,
        result: &[u32],
    ) -> Option<Read> {
        let first_step = self.steps.len();
        let mut read = self.read(subproof, result)?;
        let body = read.step;
        let inference = match transparent {
            Transparent::BridgeIntroduction(gap) => Inference::BridgeIntroduction(gap, body),
            Transparent::SplitIntroduction {
                gap,
                others,
                vertex,
            } => self.split(gap, first_step, others, vertex),
            Transparent::SplitElimination(gap) => Inference::SplitElimination(gap, body),
            Transparent::BoxIntroduction => Inference::BoxIntroduction(body),
            Transparent::BoxElimination => Inference::BoxElimination(body),
            Transparent::Stretch(vertex) => {
                self.ends.push((body, vertex));
                return Some(read);
            }
            Transparent::Alias => return Some(read),
        };
        read.step = self.claim(inference, &[]);
        Some(read)
    }

    /// Opens a gap in the subproof from `first_step` on, after its words up to a vertex and some
    /// other marks.
    fn split(&self, gap: Gap, first_step: usize, others: u16, vertex: Vertex) -> Inference {
        let ends = self.ends.iter();
        let words = ends.filter(|(word, end)| word.index() >= first_step && *end <= vertex);
        Inference::SplitIntroduction {
            gap,
            body: StepNumber::new(self.steps.len() - 1),
            position: words.count() as u32 + u32::from(others),
        }
    }

    /// Reads the value whose `N` parts are hypotheses of `body`, which gets the value's own in their
    /// place. Gives the steps of the value and of the parts.
    fn bound<const N: usize>(
        &mut self,
        subproof: W::Subproof,
        position: u16,
        body: &mut Read,
    ) -> Option<(StepNumber, [StepNumber; N])> {
        let position = usize::from(position);
        let parts = *body.hypotheses.get(position..)?.first_chunk::<N>()?;
        let choices = parts
            .iter()
            .flat_map(|part| &self.steps[part.index()].choices);
        let choices: Choices = choices.copied().collect();
        let value = self.read(subproof, &choices)?;
        body.hypotheses.drain(position..position + N);
        body.hypotheses
            .insert_from_slice(position, &value.hypotheses);
        Some((value.step, parts))
    }

    fn eliminate(
        &mut self,
        (product, hypotheses): (StepNumber, [StepNumber; 2]),
        body: StepNumber,
    ) -> StepNumber {
        self.claim(
            Inference::ProductElimination {
                premises: [product, body],
                hypotheses,
            },
            &[],
        )
    }

    /// Reads the daughters of a rule. Products that are taken apart among them are left in
    /// `products`, to be eliminated below the rule.
    fn daughters(
        &mut self,
        subproof: W::Subproof,
        count: usize,
        daughters: &mut Vec<StepNumber>,
        products: &mut Vec<(StepNumber, [StepNumber; 2])>,
    ) -> Option<Read> {
        if count == 1 {
            return self
                .read(subproof, &[])
                .inspect(|daughter| daughters.push(daughter.step));
        }
        let (step, [first, second]) = self.witness.step(subproof)?;
        deep(|| {
            if let Step::ProductElimination(position, _) = step {
                let mut all = self.daughters(second?, count, daughters, products)?;
                products.push(self.bound(first?, position, &mut all)?);
                return Some(all);
            }
            if let Step::Reorder(partition, _) = step {
                let mut all = self.daughters(first?, count, daughters, products)?;
                all.hypotheses = partition.undo(&all.hypotheses).into_iter().collect();
                return Some(all);
            }
            if let Step::Transparent(Transparent::Alias, _) = step {
                return self.daughters(first?, count, daughters, products);
            }

            let earlier = self.daughters(first?, count - 1, daughters, products)?;
            let last = self.daughters(second?, 1, daughters, products)?;
            let hypotheses = joined(&earlier.hypotheses, &last.hypotheses);
            let choices = joined(&earlier.choices, &last.choices);
            Some(Read {
                step: last.step,
                hypotheses,
                choices,
            })
        })
    }
}
