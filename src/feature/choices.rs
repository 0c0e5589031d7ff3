//! Nondeterminism by replay. A computation asks which alternative to take and gets the first;
//! to get another outcome, it is run again with a script of the answers. So the unifier and the
//! evaluator stay plain functions, and their caller decides which outcome is worth trying next.

/// The answers to give, in order. Further questions are answered with 0.
pub(crate) type Script = smallvec::SmallVec<[u32; 4]>;

#[derive(Debug)]
struct Fork {
    position: usize,
    alternatives: u32,
    /// Whether the nth alternative costs n.
    ranked: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Choices {
    script: Script,
    asked: usize,
    /// The questions that this run was the first to meet.
    forks: Vec<Fork>,
}

impl Choices {
    pub(crate) fn replay(&mut self, script: Script) {
        self.script = script;
        self.asked = 0;
        self.forks.clear();
    }

    /// One of `alternatives` (at least one), all at no cost.
    pub(crate) fn any(&mut self, alternatives: usize) -> usize {
        self.ask(alternatives, false)
    }

    /// One of `alternatives` (at least one), of which the nth costs n.
    pub(crate) fn ranked(&mut self, alternatives: usize) -> usize {
        self.ask(alternatives, true)
    }

    fn ask(&mut self, alternatives: usize, ranked: bool) -> usize {
        if alternatives == 1 {
            return 0;
        }
        if self.asked == self.script.len() {
            self.script.push(0);
            self.forks.push(Fork {
                position: self.asked,
                alternatives: alternatives as u32,
                ranked,
            });
        }
        self.asked += 1;
        self.script[self.asked - 1] as usize
    }

    /// How many questions this run has asked.
    pub(crate) fn asked(&self) -> usize {
        self.asked
    }

    /// The answers that this run has been given.
    pub(crate) fn answers(&self) -> &[u32] {
        &self.script[..self.asked]
    }

    /// Gives up the other alternatives of all but the first `asked` questions.
    pub(crate) fn commit(&mut self, asked: usize) {
        self.forks.retain(|fork| fork.position < asked);
    }

    /// The scripts that this run opened, each with what it costs more than this run.
    pub(crate) fn untried(&self) -> impl Iterator<Item = (u64, Script)> {
        self.forks.iter().rev().flat_map(move |fork| {
            (1..fork.alternatives).map(move |alternative| {
                let mut script = Script::from_slice(&self.script[..fork.position]);
                script.push(alternative);
                (if fork.ranked { alternative.into() } else { 0 }, script)
            })
        })
    }
}
