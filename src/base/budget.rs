//! Budgets and fixed limits. Proof search is NP-complete and meanings may not terminate, so all
//! work is metered, and giving up is told apart from a "no".

use super::cancel;
pub(crate) use super::stack::deep;

/// How deeply brackets, slashes and functions may nest in a category or a written meaning.
pub(crate) const NESTING: usize = 1_000;
/// How many connectives and basic categories one category may have, with its names written out.
pub(crate) const CATEGORY_SIZE: usize = 100_000;
/// How many bytes the name of a basic category may have. A term repeats it for each use of a rule.
pub(crate) const CATEGORY_NAME: usize = 1_000;
/// How many bytes a file may have that is read whole.
pub(crate) const FILE_BYTES: usize = 256 << 20;
/// How many bytes the files of one grammar may have together.
pub(crate) const GRAMMAR_BYTES: usize = 32 << 20;
/// How many declarations a grammar may have.
pub(crate) const DECLARATIONS: usize = 1_000_000;
/// How many bytes a sentence or sequent may have.
pub(crate) const LINE_BYTES: usize = 1 << 20;
/// How many places between words a sentence may have.
pub(crate) const VERTICES: usize = 10_000;
/// How many characters `cases` proves at once in a ranked grammar, since the search is cubic in them.
pub(crate) const SENTENCE: usize = 256;
/// How many edges a lattice may have.
pub(crate) const EDGES: usize = 2_000_000;
/// How deeply search and evaluation may recurse. A browser's stack of calls is small, and cannot grow.
pub(crate) const DEPTH: usize = if cfg!(target_family = "wasm") {
    900
} else {
    50_000
};
/// How many hypotheses, or quantifiers yet to take scope, a phrase may have open in a sentence with
/// displacement. The search gives each a bit.
pub(crate) const HYPOTHESES: usize = 30;
/// How many parts a meaning may have when it is written out.
pub(crate) const MEANING_SIZE: usize = 1_000_000;
/// How deeply the parts of a meaning may nest.
pub(crate) const MEANING_DEPTH: usize = 5_000;
/// How many tries one comparison of values may take. With sets it is exponential at worst.
pub(crate) const TRIES: usize = 10_000_000;
/// How many values a variable for a set or a function may range over in a model.
pub(crate) const HIGHER_ORDER_VALUES: u64 = 1 << 24;
/// How many bytes an export may have.
pub(crate) const EXPORT_BYTES: usize = 64 << 20;
/// How deeply a JSON proof may nest. A level of a meaning is at most an object and an array.
pub(crate) const JSON_DEPTH: usize = 2 * MEANING_DEPTH + 10;
/// How many values a JSON proof may have.
pub(crate) const JSON_VALUES: usize = 3 * MEANING_SIZE;

/// How many steps are taken between two looks at whether the call is cancelled.
const POLL_STEPS: u64 = 1 << 16;

/// How many parts a long name adds to the size of what it stands in.
#[inline]
pub(crate) fn extra_parts(name: &str) -> usize {
    name.len() / 16
}

/// The work that one sentence may take.
///
/// ```
/// let budget = tacg::Budget::default().with_steps(1_000);
/// assert_eq!(budget.steps, 1_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// Steps, for the proof search and the evaluation together.
    pub steps: u64,
    /// Bytes of tables, for the proof search and the evaluation together.
    pub memory: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget {
            steps: 200_000_000,
            memory: 400 << 20,
        }
    }
}

impl Budget {
    /// This budget with another number of steps.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Budget { steps, ..self }
    }

    /// This budget with another number of bytes.
    #[must_use]
    pub fn with_memory(self, memory: usize) -> Self {
        Budget { memory, ..self }
    }
}

/// Why tacg gave up. It says nothing about whether the sentence is good.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// [`Budget::steps`] ran out.
    #[error("the step budget ran out; raise it with --max-steps")]
    Steps,
    /// [`Budget::memory`] ran out.
    #[error("the memory budget ran out; raise it with --max-memory")]
    Memory,
    /// Search or evaluation recursed too deeply.
    #[error("the depth limit of {DEPTH} was reached; a meaning or a rule may call itself for ever")]
    Depth,
    /// A phrase of a sentence with displacement has too many open hypotheses.
    #[error("a phrase is past the limit of {HYPOTHESES} open hypotheses")]
    Hypotheses,
    /// The line is too long.
    #[error("the line is past the length limit of {LINE_BYTES} bytes or {VERTICES} words")]
    Length,
    /// A sentence of running text is too long to be proved whole.
    #[error("a sentence is past the limit of {SENTENCE} characters, so it is read in parts")]
    Sentence,
    /// A meaning is too large to write out.
    #[error("a meaning is past the size limit of {MEANING_SIZE} parts, {MEANING_DEPTH} deep")]
    Meaning,
    /// Two values, most likely with large or nested sets, could not be compared.
    #[error("comparing values is past the limit of {TRIES} tries; their sets may be too large")]
    Comparison,
    /// An export is too large to write out.
    #[error("the export is past the size limit of {} MB", EXPORT_BYTES >> 20)]
    Export,
    /// The features of a proof's categories are too large to write out.
    #[error(
        "the proof's features are past the size limit of {MEANING_SIZE} parts, {MEANING_DEPTH} deep"
    )]
    Features,
    /// A JSON proof is too deep or too large to read.
    #[error(
        "the JSON is past the nesting limit of {JSON_DEPTH} or the size limit of {JSON_VALUES} values"
    )]
    Json,
    /// A category that a JSON proof states is too deep or too large to read.
    #[error(
        "a category is past the nesting limit of {NESTING} or the size limit of 1 MB or {CATEGORY_SIZE} parts"
    )]
    Category,
    /// Rules feed each other, so that the proofs cannot be counted.
    #[error("a cycle of rules gives infinitely many proofs")]
    Cycle,
    /// Looking words up, or spelling them, takes too much work or memory.
    #[error("the spelling limit was reached: the rules allow too many ways to read or write words")]
    Spelling,
    /// A ranked grammar found no whole proof, or none with a reading, among the likely ones.
    #[error(
        "no whole proof with a reading lies within the grammar's beam; a wider `beam` tries less likely ones"
    )]
    Beam,
    /// A sentence of running text has no likely proof, so only its parts were read.
    #[error("no whole proof was found for a sentence, so it is read in fragments")]
    Fragments,
    /// A formula quantifies over sets, functions or numbers, and a model has too many of them.
    #[error("a variable ranges over more than {HIGHER_ORDER_VALUES} sets, functions or numbers")]
    Quantifier,
    /// The call was stopped through a [`Cancel`](crate::Cancel).
    #[error("the call was cancelled")]
    Cancelled,
}

/// What is left of a budget.
#[derive(Clone, Debug)]
pub(crate) struct Meter {
    /// The steps that may be taken before the next look at whether the call is cancelled.
    ready: u64,
    /// The steps that are left after those.
    reserve: u64,
    memory: usize,
    depth: usize,
}

impl Meter {
    pub(crate) fn new(budget: Budget) -> Self {
        Meter {
            ready: 0,
            reserve: budget.steps,
            memory: budget.memory,
            depth: 0,
        }
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        match self.ready.checked_sub(steps as u64) {
            Some(ready) => {
                self.ready = ready;
                Ok(())
            }
            None => self.spend_reserve(steps as u64),
        }
    }

    #[cold]
    #[inline(never)]
    fn spend_reserve(&mut self, steps: u64) -> Result<(), Limit> {
        if cancel::is_requested() {
            self.set_steps(self.steps());
            return Err(Limit::Cancelled);
        }
        let left = self.steps().checked_sub(steps).ok_or(Limit::Steps)?;
        self.ready = left.min(POLL_STEPS);
        self.reserve = left - self.ready;
        Ok(())
    }

    fn set_steps(&mut self, steps: u64) {
        self.ready = 0;
        self.reserve = steps;
    }

    /// The steps that are left.
    pub(crate) fn steps(&self) -> u64 {
        self.ready + self.reserve
    }

    /// All that is left, for the next phase.
    pub(crate) fn rest(&self) -> Budget {
        Budget {
            steps: self.steps(),
            memory: self.memory,
        }
    }

    /// Runs some work on at most one in `share` of the steps that are left. Its memory is given back.
    pub(crate) fn lend<T>(&mut self, share: u64, work: impl FnOnce(&mut Meter) -> T) -> T {
        let given = self.steps() / share;
        let mut lent = Meter::new(self.rest().with_steps(given));
        let result = work(&mut lent);
        self.set_steps(self.steps() - (given - lent.steps()));
        result
    }

    /// Accounts for bytes that are kept.
    #[inline]
    pub(crate) fn keep(&mut self, bytes: usize) -> Result<(), Limit> {
        self.memory = self.memory.checked_sub(bytes).ok_or(Limit::Memory)?;
        Ok(())
    }

    /// Checks that there is room for bytes that will be given back.
    #[inline]
    pub(crate) fn borrow(&self, bytes: usize) -> Result<(), Limit> {
        if bytes > self.memory {
            Err(Limit::Memory)
        } else {
            Ok(())
        }
    }

    /// Goes one level deeper, and says how deep that is.
    #[inline]
    pub(crate) fn descend(&mut self) -> Result<usize, Limit> {
        if self.depth == DEPTH {
            return Err(Limit::Depth);
        }
        self.depth += 1;
        Ok(self.depth)
    }

    #[inline]
    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }
}
