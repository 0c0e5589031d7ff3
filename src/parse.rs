//! One sentence's way through the engine: to its lattice, its forest, its proofs and its readings.

mod beam;
mod interpret;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use interpret::Interpretation;

use crate::base::budget::{Budget, LINE_BYTES, Limit, Meter};
use crate::base::sort::CollectOrdered;
use crate::base::text::{Error, shorten};
use crate::grammar::{Grammar, Shared};
use crate::lattice::{Lattice, Uncut, excerpt};
use crate::meaning::{Proved, Readings};
use crate::proof::Proof;
use crate::prover::{Count, Outcome, count_proofs, search};
use crate::rank::{Narrowed, Order};
use crate::syntax::Marks;
use beam::Goals;
pub(crate) use beam::prove_in_beam;

/// All the proofs of a sentence or a sequent, packed. There is at least one.
///
/// ```
/// let parse = tacg::prove_sequent(r"s/s, s, s\s => s", tacg::Budget::default())?;
/// assert_eq!(parse.count().to_string(), "2");
/// assert_eq!(parse.proof(1).unwrap().term(), "w3(w1(w2))");
/// # Ok::<(), tacg::Rejection>(())
/// ```
pub struct Parse {
    pub(crate) proved: Proved,
    /// What the search has left.
    pub(crate) budget: Budget,
}

/// Why a text has no [`Parse`]. It prints as a sentence.
///
/// ```
/// let rejection = tacg::Grammar::parse("it : s")?.prove("it rains").unwrap_err();
/// assert!(matches!(&rejection, tacg::Rejection::UnknownWord { span, .. } if *span == (3..8)));
/// assert_eq!(rejection.to_string(), r#"unknown word "rains" at column 4"#);
/// # Ok::<(), tacg::Error>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// No way of cutting the text into words gets past this one.
    #[error("unknown word \"{}\" at column {}", shorten(word, 60), span.start + 1)]
    #[non_exhaustive]
    UnknownWord {
        /// The word as it was given.
        word: String,
        /// Its code points in the text.
        span: Range<usize>,
    },
    /// There is no proof.
    #[error("{reason}")]
    #[non_exhaustive]
    Underivable {
        /// What could not be proved, and any clash of features on the way.
        reason: String,
    },
    /// The search gave up. This is not a "no".
    #[error(transparent)]
    Limit(#[from] Limit),
    /// A sequent could not be read.
    #[error("{}", .0.diagnostics().iter().map(|d| format!("column {}: {}", d.place.column, d.message)).collect::<Vec<_>>().join("; "))]
    Malformed(Error),
}

impl Grammar {
    /// Finds all the proofs of a sentence, within the default [`Budget`].
    pub fn prove(&self, sentence: &str) -> Result<Parse, Rejection> {
        self.prove_within(sentence, Budget::default())
    }

    /// Finds all the proofs of a sentence. What that leaves of the budget is for its readings.
    pub fn prove_within(&self, sentence: &str, budget: Budget) -> Result<Parse, Rejection> {
        Parse::new(&self.tables, self.lattice(sentence)?, budget)
    }

    pub(crate) fn lattice(&self, sentence: &str) -> Result<Lattice, Rejection> {
        Lattice::new(&self.tables, sentence).map_err(|uncut| match uncut {
            Uncut::Unknown(span) => Rejection::UnknownWord {
                word: excerpt(sentence, &span),
                span,
            },
            Uncut::Limit(limit) => limit.into(),
        })
    }
}

/// Finds all the proofs of a sequent such as `np, np\s => s`. Its words are `w1`, `w2` and so on.
pub fn prove_sequent(sequent: &str, budget: Budget) -> Result<Parse, Rejection> {
    prove_sequent_with(sequent, Marks::Sequent, budget)
}

/// `marks` says which signs are connectives, and which are characters of names.
pub(crate) fn prove_sequent_with(
    sequent: &str,
    marks: Marks,
    budget: Budget,
) -> Result<Parse, Rejection> {
    let (grammar, lattice) = read_sequent(sequent, marks)?;
    Parse::new(&grammar, lattice, budget)
}

/// What [`Parse::count`] would give for a sequent, in less time and far less memory.
pub(crate) fn count_sequent(sequent: &str, budget: Budget) -> Result<Count, Rejection> {
    let (grammar, lattice) = read_sequent(sequent, Marks::Sequent)?;
    match count_proofs(&grammar, &lattice, &Meter::new(budget))? {
        None => Ok(Parse::new(&grammar, lattice, budget)?.count()),
        Some(count) if count == Count::default() => Err(Rejection::Underivable {
            reason: unproved(&grammar, &lattice, None),
        }),
        Some(count) => Ok(count),
    }
}

fn read_sequent(sequent: &str, marks: Marks) -> Result<(Shared, Lattice), Rejection> {
    if sequent.len() > LINE_BYTES {
        return Err(Limit::Length.into());
    }
    let grammar = Grammar::of_sequent(sequent, marks).map_err(Rejection::Malformed)?;
    let lattice = Lattice::of_entries(&grammar.tables)?;
    Ok((grammar.tables, lattice))
}

/// A lattice in which no proof was found.
struct Unparsed {
    lattice: Lattice,
    /// The widest clash of features, in words.
    clash: Option<String>,
    /// In a ranked grammar: the words within the beam, and the stretches of them that prove the goal.
    fragments: Option<(Narrowed, Goals)>,
}

impl Unparsed {
    fn rejection(&self, grammar: &Shared, meter: &mut Meter) -> Rejection {
        let mut lattice = &self.lattice;
        if let Some((words, _)) = &self.fragments {
            // Only the whole lattice can show that there is no proof.
            if words.is_pruned {
                match Goals::new(grammar, lattice, meter) {
                    Ok(Goals { whole: None, .. }) => {}
                    Ok(_) => return Limit::Beam.into(),
                    Err(limit) => return limit.into(),
                }
            }
            lattice = &words.lattice;
        }
        Rejection::Underivable {
            reason: unproved(grammar, lattice, self.clash.as_deref()),
        }
    }
}

impl Parse {
    pub(crate) fn new(
        grammar: &Shared,
        lattice: Lattice,
        budget: Budget,
    ) -> Result<Parse, Rejection> {
        let meter = &mut Meter::new(budget);
        match Parse::attempt(grammar, lattice, meter)? {
            Ok(proved) => Ok(Parse {
                proved,
                budget: meter.rest(),
            }),
            Err(unparsed) => Err(unparsed.rejection(grammar, meter)),
        }
    }

    /// Proves a lattice. A ranked grammar narrows it first, and orders the proofs afterwards.
    fn attempt(
        grammar: &Shared,
        lattice: Lattice,
        meter: &mut Meter,
    ) -> Result<Result<Proved, Unparsed>, Limit> {
        let Some(ranking) = &grammar.ranking else {
            return Ok(match search(grammar, &lattice, meter)? {
                Outcome::Proved { forest, root } => Ok(Proved::new(
                    grammar,
                    Arc::new(lattice),
                    forest,
                    root,
                    meter,
                )?),
                Outcome::Unproved(clash) => Err(Unparsed {
                    clash: clash.map(|(from, to, clash)| {
                        format!("{clash}, at {}", lattice.whereabouts(from, to))
                    }),
                    lattice,
                    fragments: None,
                }),
            });
        };
        let (words, goals) = prove_in_beam(grammar, ranking, &ranking.rows, &lattice, meter)?;
        let Some(root) = goals.whole else {
            return Ok(Err(Unparsed {
                lattice,
                clash: None,
                fragments: Some((words, goals)),
            }));
        };
        let order = Order::new(grammar, ranking, (words, goals.forest), &[root], meter)?;
        Ok(Ok(Proved::best(grammar, Arc::new(order), 0, meter)?))
    }

    /// What must be said beside [`Parse::count`], if it is not the count of all proofs.
    pub(crate) fn caveat(&self) -> Option<String> {
        let caveat =
            "the grammar is ranked, so only its best proof is counted; --all lists the next best";
        self.proved.order().map(|_| caveat.to_owned())
    }

    /// How many different proofs there are. A grammar with `weigh` tables counts only its best one,
    /// though [`Parse::proofs`] and [`Parse::readings`] go on to the next best.
    pub fn count(&self) -> Count {
        self.proved.counts.of(self.proved.root)
    }

    /// The nth proof, from 0, found without listing those before it. In a grammar with `weigh`
    /// tables it is the nth best, which is looked for within what is left of the budget.
    pub fn proof(&self, number: impl Into<Count>) -> Option<Proof> {
        let found = self.proof_within(number.into(), &mut Meter::new(self.budget));
        found.ok().flatten()
    }

    /// Like [`Parse::proof`], but tells running out of budget from running out of proofs.
    pub(crate) fn proof_within(
        &self,
        number: Count,
        meter: &mut Meter,
    ) -> Result<Option<Proof>, Limit> {
        let nth = |proved: &Proved, number| {
            proved.proof(&(&proved.forest, &proved.counts), (proved.root, number))
        };
        if self.proved.order().is_none() || number < self.count() {
            return Ok(nth(&self.proved, number));
        }
        let single = self.proved.single(number, meter)?;
        Ok(single.and_then(|proved| nth(&proved, Count::default())))
    }

    /// The proofs, in the order of their numbers.
    pub fn proofs(&self) -> impl Iterator<Item = Proof> {
        (0..=u64::MAX).map_while(|number| self.proof(number))
    }

    /// The readings, cheapest first. If there are none, the sentence is anomalous. In a grammar with
    /// `weigh` tables, those of the best proof come first, then those of the next best.
    pub fn readings(&self) -> Readings<'_> {
        Readings::new(&self.proved, self.budget)
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse")
            .field("text", &self.proved.lattice.text)
            .field("count", &self.count())
            .finish()
    }
}

/// Names the goal, and the widest clash of features or else the words, cut at their longest. Their
/// categories are given if that takes no more than a line or two.
fn unproved(grammar: &Shared, lattice: &Lattice, clash: Option<&str>) -> String {
    let goal = format!(
        "no proof of {}",
        shorten(&grammar.show(grammar.goal.category), 80)
    );
    if let Some(clash) = clash {
        return format!("{goal}; in one of the ways tried, {clash}");
    }
    let mut words = Vec::new();
    let mut entries = String::new();
    let mut vertex = 0;
    while let Some((_, longest)) = lattice.leaving(vertex).last() {
        // An assumption with gaps has an edge for each stretch, and is named once.
        if lattice.has_gap_before(grammar, longest) {
            vertex = longest.to;
            continue;
        }
        let alike = lattice
            .leaving(vertex)
            .filter(|(_, edge)| edge.to == longest.to && entries.len() < 1_000);
        let categories: BTreeSet<_> = alike
            .map(|(_, edge)| grammar.lexemes.category(edge.lexeme).category)
            .collect_ordered();
        let categories: Vec<String> = categories
            .into_iter()
            .map(|category| grammar.show(category))
            .collect();
        entries.extend([
            if vertex == 0 { "" } else { ", " },
            &longest.word,
            " : ",
            &categories.join(" or "),
        ]);
        words.push(&*longest.word);
        vertex = longest.to;
    }
    match entries.chars().count() {
        0 => format!("{goal} from an empty antecedent"),
        1..=160 => format!("{goal} from {entries}"),
        _ => format!(
            "{goal} from the categories of the words {}",
            shorten(&words.join(" | "), 160)
        ),
    }
}
