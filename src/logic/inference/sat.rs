//! The SAT solver, metered.

pub(super) use batsat::Lit as Literal;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

/// After this many conflicts a call returns, so that the budget can be charged.
const CONFLICTS_A_CALL: u32 = 1_000;

/// Each conflict leaves a clause that later propagations visit. So many cost them as much again.
const CONFLICTS_A_SLOWDOWN: u64 = 2_000;

#[derive(Default)]
struct ConflictCounter(u32);

impl Callbacks for ConflictCounter {
    fn on_start(&mut self) {
        self.0 = 0;
    }

    fn on_new_clause(&mut self, _: &[Literal], _: ClauseKind) {
        self.0 += 1;
    }

    fn stop(&self) -> bool {
        self.0 > CONFLICTS_A_CALL
    }
}

pub(super) enum Answer {
    Satisfiable,
    /// With assumptions that cannot all hold.
    Unsatisfiable(Vec<Literal>),
    /// Ask again to go on.
    Unfinished,
}

pub(super) struct Sat {
    solver: Solver<ConflictCounter>,
    clause: Vec<Literal>,
}

impl Sat {
    pub(super) fn new() -> Self {
        Sat {
            solver: Solver::new(SolverOpts::default(), ConflictCounter::default()),
            clause: Vec::new(),
        }
    }

    /// A new variable, which the solver tries first with the value `preferred`. One without a
    /// preference must follow from the others by unit propagation.
    pub(super) fn variable(&mut self, preferred: Option<bool>) -> Literal {
        let polarity = preferred.map_or(lbool::UNDEF, lbool::new);
        Literal::new(self.solver.new_var(polarity, preferred.is_some()), true)
    }

    pub(super) fn add_clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.clause.clear();
        self.clause.extend(literals);
        self.solver.add_clause_reuse(&mut self.clause);
    }

    /// The answer, and the work that it took.
    pub(super) fn solve(&mut self, assumptions: &[Literal]) -> (Answer, usize) {
        let work = |solver: &Solver<_>| {
            solver.num_propagations() + solver.num_decisions() + 20 * solver.num_conflicts()
        };
        let before = work(&self.solver);
        let result = self.solver.solve_limited(assumptions);
        let slowness = 1 + self.solver.num_conflicts() / CONFLICTS_A_SLOWDOWN;
        let answer = if result == lbool::TRUE {
            Answer::Satisfiable
        } else if result == lbool::FALSE {
            Answer::Unsatisfiable(
                self.solver
                    .unsat_core()
                    .iter()
                    .map(|literal| !*literal)
                    .collect(),
            )
        } else {
            Answer::Unfinished
        };
        (
            answer,
            ((work(&self.solver) - before) * slowness) as usize
                + self.solver.num_vars() as usize / 4,
        )
    }

    /// The value in the last satisfying assignment.
    pub(super) fn is_true(&self, literal: Literal) -> bool {
        self.solver.value_lit(literal) == lbool::TRUE
    }
}
