//! Reads one proof off the forest, as a derivation for the checker. The forest makes each choice
//! where it is needed; a derivation gives each word and hypothesis with all its choices made.

use std::cell::Cell;

use smallvec::SmallVec;

use super::forest::Step;
use crate::base::budget::deep;
use crate::grammar::Tables;
use crate::proof::{Choices, Claim, Derivation, Inference};

/// Picks one proof in a forest.
pub(crate) trait Witness {
    type Place;

    /// The step that is taken at a place, and the places of its premises.
    fn step(&self, place: Self::Place) -> Option<(Step, [Option<Self::Place>; 2])>;

    /// Where to note which step of the derivation a place becomes, for a witness that asks.
    fn conclusion(&self, _place: &Self::Place) -> Option<&Cell<Option<u32>>> {
        None
    }
}

/// `None` if the witness names no proof.
pub(crate) fn derivation<W: Witness>(
    grammar: &Tables,
    witness: &W,
    root: W::Place,
) -> Option<Derivation> {
    let mut reader = Reader {
        grammar,
        witness,
        steps: Vec::with_capacity(64),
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
}

/// A subproof that has been read.
#[derive(Default)]
struct Read {
    step: u32,
    /// The steps of its open hypotheses, in order.
    hypotheses: SmallVec<[u32; 4]>,
    /// If it proves a goal, the choices made in that goal.
    choices: Choices,
}

/// These are nearly always empty or short, and then a loop is quicker than a call to copy memory.
#[inline(always)]
fn joined(first: &[u32], second: &[u32]) -> Choices {
    let mut both = Choices::new();
    first
        .iter()
        .chain(second)
        .for_each(|number| both.push(*number));
    both
}

impl<W: Witness> Reader<'_, W> {
    #[inline(always)]
    fn claim(&mut self, inference: Inference, choices: &[u32]) -> u32 {
        self.steps.push(Claim {
            inference,
            choices: joined(choices, &[]),
        });
        self.steps.len() as u32 - 1
    }

    #[inline(always)]
    fn binary(&mut self, inference: fn([u32; 2]) -> Inference, left: Read, right: Read) -> Read {
        let step = self.claim(inference([left.step, right.step]), &[]);
        Read {
            step,
            hypotheses: joined(&left.hypotheses, &right.hypotheses),
            choices: Choices::new(),
        }
    }

    /// `result` holds the choices made so far in the category that the place yields.
    fn read(&mut self, place: W::Place, result: &[u32]) -> Option<Read> {
        let conclusion = self.witness.conclusion(&place);
        let (step, places) = self.witness.step(place)?;
        let read = deep(|| self.read_step(step, places, result))?;
        conclusion.inspect(|noted| noted.set(Some(read.step)));
        Some(read)
    }

    fn read_step(
        &mut self,
        step: Step,
        [first, second]: [Option<W::Place>; 2],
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
                let argument = self.read(second?, &[])?;
                let function = self.read(first?, &joined(result, &argument.choices))?;
                self.binary(Inference::OverElimination, function, argument)
            }
            Step::Under(_) => {
                let argument = self.read(first?, &[])?;
                let function = self.read(second?, &joined(&argument.choices, result))?;
                self.binary(Inference::UnderElimination, argument, function)
            }
            Step::OverIntroduction(_) => {
                let mut body = self.read(first?, &[])?;
                let hypothesis = body.hypotheses.pop()?;
                let choices = joined(&body.choices, &self.steps[hypothesis as usize].choices);
                Read {
                    step: self.claim(
                        Inference::OverIntroduction {
                            body: body.step,
                            hypothesis,
                        },
                        &[],
                    ),
                    choices,
                    ..body
                }
            }
            Step::UnderIntroduction(_) => {
                let mut body = self.read(first?, &[])?;
                let hypothesis =
                    (!body.hypotheses.is_empty()).then(|| body.hypotheses.remove(0))?;
                let choices = joined(&self.steps[hypothesis as usize].choices, &body.choices);
                Read {
                    step: self.claim(
                        Inference::UnderIntroduction {
                            body: body.step,
                            hypothesis,
                        },
                        &[],
                    ),
                    choices,
                    ..body
                }
            }
            Step::Pair(_) => {
                let (left, right) = (self.read(first?, &[])?, self.read(second?, &[])?);
                let choices = joined(&left.choices, &right.choices);
                Read {
                    choices,
                    ..self.binary(Inference::ProductIntroduction, left, right)
                }
            }
            Step::Release(position, _) => {
                let mut body = self.read(second?, result)?;
                let product = self.product(first?, position, &mut body)?;
                Read {
                    step: self.eliminate(product, body.step),
                    ..body
                }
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
                let (mut daughters, mut products) = (Vec::new(), Vec::new());
                let count = self.grammar.rules.all[rule as usize].daughters.len();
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

    /// Reads a product whose halves are hypotheses of `body`, which gets the product's own in
    /// their place. Gives the steps of the product and of the halves.
    fn product(
        &mut self,
        place: W::Place,
        position: u16,
        body: &mut Read,
    ) -> Option<(u32, [u32; 2])> {
        let position = usize::from(position);
        let halves = *body.hypotheses.get(position..)?.first_chunk::<2>()?;
        let [left, right] = halves.map(|half| &self.steps[half as usize].choices);
        let product = self.read(place, &joined(left, right))?;
        body.hypotheses.drain(position..position + 2);
        body.hypotheses
            .insert_from_slice(position, &product.hypotheses);
        Some((product.step, halves))
    }

    fn eliminate(&mut self, (product, hypotheses): (u32, [u32; 2]), body: u32) -> u32 {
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
        place: W::Place,
        count: usize,
        daughters: &mut Vec<u32>,
        products: &mut Vec<(u32, [u32; 2])>,
    ) -> Option<Read> {
        if count == 1 {
            return self
                .read(place, &[])
                .inspect(|daughter| daughters.push(daughter.step));
        }
        let (step, [first, second]) = self.witness.step(place)?;
        deep(|| {
            if let Step::Release(position, _) = step {
                let mut all = self.daughters(second?, count, daughters, products)?;
                products.push(self.product(first?, position, &mut all)?);
                return Some(all);
            }
            let earlier = self.daughters(first?, count - 1, daughters, products)?;
            let last = self.daughters(second?, 1, daughters, products)?;
            let (hypotheses, choices) = (
                joined(&earlier.hypotheses, &last.hypotheses),
                joined(&earlier.choices, &last.choices),
            );
            Some(Read {
                step: last.step,
                hypotheses,
                choices,
            })
        })
    }
}
