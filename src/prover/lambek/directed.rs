//! Directed rules: their daughters are sought, as a product, when their mother is.

use super::Search;
use super::context::Context;
use crate::base::budget::Limit;
use crate::category::Category;
use crate::grammar::rules::RuleId;
use crate::prover::builder::Answers;
use crate::prover::features::Operation;
use crate::prover::forest::{Item, Pack};
use crate::prover::step::Step;

impl Search<'_, '_> {
    /// The proofs of a mother of directed rules. Unary rules can lead from a category back to
    /// itself with other features, so all that they lead to the goal from is found together.
    pub(super) fn directed(&mut self, context: Context, goal: Category) -> Result<Answers, Limit> {
        let rules = &self.grammar.rules;
        let mut wanted = vec![goal];
        let mut unary = Vec::new();
        let mut done = 0;
        let mut found = Vec::new();
        let mut mothers = self.pack(context);
        while let Some(mother) = wanted.get(done).copied() {
            let yielded = self.solve(context, self.plan.yielded(mother))?;
            found.extend(
                self.builder.answers[yielded.range()]
                    .iter()
                    .map(|item| Item {
                        label: mother.0,
                        ..*item
                    }),
            );
            for (rule, daughters) in &rules.uses(mother).directed {
                self.builder.meter.spend(wanted.len())?;
                if !rules.uses(*daughters).directed.is_empty() {
                    unary.push((*rule, *daughters));
                    if !wanted.contains(daughters) {
                        wanted.push(*daughters);
                    }
                    continue;
                }
                for answer in self.solve(context, self.plan.sought(*daughters))?.range() {
                    self.complete(*rule, self.builder.answers[answer], &mut mothers)?;
                }
            }
            done += 1;
        }
        let mut done = 0;
        while let Some(item) = found
            .get(done)
            .or_else(|| mothers.items.get(done - found.len()))
            .copied()
        {
            self.builder.meter.spend(unary.len())?;
            for (rule, _) in unary
                .iter()
                .filter(|(_, daughter)| daughter.0 == item.label)
            {
                self.complete(*rule, item, &mut mothers)?;
            }
            done += 1;
        }
        self.builder.keep(
            found
                .into_iter()
                .chain(mothers.items)
                .filter(|item| item.label == goal.0),
        )
    }

    fn complete(
        &mut self,
        number: RuleId,
        daughters: Item,
        mothers: &mut Pack,
    ) -> Result<(), Limit> {
        let rule = &self.grammar.rules.all[number.index()];
        let operation = Operation::Daughters(rule.daughters.len() as u16);
        let step = Step::Rule(number, daughters.node);
        self.infer(
            mothers,
            rule.mother.0,
            operation,
            [rule.features, daughters.state],
            step,
            &[],
        )
    }
}
