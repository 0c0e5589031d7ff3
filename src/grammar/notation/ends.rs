//! The ends of long-distance dependencies, ⇑ and ⇓, among the annotations of a node.

use smol_str::SmolStr;

use crate::base::text::Problem;
use crate::syntax::notation::{Annotation, Arrow, Statement, Term};

/// Ends of long-distance dependencies, as their subscripts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ends {
    pub(super) gaps: Vec<SmolStr>,
    pub(super) controllers: Vec<SmolStr>,
}

impl Ends {
    /// Among the annotations of one node, the same arrow is the same end.
    pub(super) fn of(annotations: &[Annotation]) -> Result<Ends, Problem> {
        let mut ends = Ends::default();
        for outer in annotations {
            let mut found = false;
            outer.walk(&mut |annotation| {
                found |= matches!(annotation.statement, Statement::Bounding);
                for designator in annotation.designators() {
                    designator.walk(&mut |part| {
                        let (all, subscript) = match &part.term {
                            Term::Arrow(Arrow::FarUp(subscript)) => (&mut ends.gaps, subscript),
                            Term::Arrow(Arrow::FarDown(subscript)) => {
                                (&mut ends.controllers, subscript)
                            }
                            _ => return,
                        };
                        if !all.contains(subscript) {
                            all.push(subscript.clone());
                        }
                        found = true;
                    });
                }
            });
            if found && matches!(outer.statement, Statement::Choice(_)) {
                let message = "⇑, ⇓ and `bounding` cannot stand among alternatives; write a rule or an entry for each";
                return Err(outer.span.problem(message));
            }
        }
        Ok(ends)
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = Arrow> {
        self.gaps
            .iter()
            .cloned()
            .map(Arrow::FarUp)
            .chain(self.controllers.iter().cloned().map(Arrow::FarDown))
    }

    /// What follows the name of a category that holds these ends.
    pub(super) fn mark(&self) -> String {
        let gaps = self.gaps.iter().map(|subscript| format!("⇑{subscript}"));
        gaps.chain(
            self.controllers
                .iter()
                .map(|subscript| format!("⇓{subscript}")),
        )
        .collect()
    }
}
