//! Every category that NLTK can derive from a lexicon, and every step that derives one. There are
//! finitely many, since NLTK composes over one argument only. Together they are a context-free grammar.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::combinators::{Combinator, raise, raiser};
use super::lexicon::Category;

/// How many parts of categories may be compared before the closure is given up.
const WORK: usize = 6_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PhraseId(pub(super) usize);

pub(super) struct Phrase<'a> {
    pub(super) category: Category<'a>,
    /// The primitive that it is the raising of.
    pub(super) raised_from: Option<PhraseId>,
    /// The number of an entry that can be its head.
    pub(super) head: usize,
    /// Whether a single word can have the category.
    pub(super) is_lexical: bool,
}

pub(super) struct Step {
    pub(super) combinator: Combinator,
    pub(super) function: PhraseId,
    pub(super) other: PhraseId,
    /// Whether the other phrase stands to the right of the function.
    pub(super) is_forward: bool,
    pub(super) result: PhraseId,
}

impl Step {
    /// The two phrases in the order of their words.
    pub(super) fn in_order(&self) -> (PhraseId, PhraseId) {
        if self.is_forward {
            (self.function, self.other)
        } else {
            (self.other, self.function)
        }
    }
}

#[derive(Default)]
pub(super) struct Closure<'a> {
    pub(super) phrases: Vec<Phrase<'a>>,
    pub(super) steps: Vec<Step>,
    numbers: FxHashMap<(Category<'a>, Option<PhraseId>), PhraseId>,
}

/// The phrases that have been combined so far, by what they can be combined with.
#[derive(Default)]
struct Index<'a> {
    /// By combinator and by the outline of the category that the two must share.
    functions: FxHashMap<(usize, u64), Vec<PhraseId>>,
    others: FxHashMap<(usize, u64), Vec<PhraseId>>,
    primitives: Vec<PhraseId>,
    raisers: Vec<Category<'a>>,
    known_raisers: FxHashSet<Category<'a>>,
}

impl<'a> Closure<'a> {
    /// From the categories of words, each with the number of its entry. `None` if it is too large.
    pub(super) fn new(lexical: impl Iterator<Item = (usize, Category<'a>)>) -> Option<Self> {
        let mut closure = Closure::default();
        for (entry, category) in lexical {
            let phrase = closure.add(category, None, entry);
            closure.phrases[phrase.0].is_lexical = true;
        }
        let mut index = Index::default();
        let mut work = 0;
        let mut next = 0;
        while let Some(phrase) = closure.phrases.get(next) {
            let size = phrase.category.size();
            let tries = closure.combine(PhraseId(next), &mut index)
                + closure.raise(PhraseId(next), &mut index);
            work += size * (1 + tries);
            if work > WORK {
                return None;
            }
            next += 1;
        }
        Some(closure)
    }

    pub(super) fn category(&self, phrase: PhraseId) -> &Category<'a> {
        &self.phrases[phrase.0].category
    }

    fn add(
        &mut self,
        category: Category<'a>,
        raised_from: Option<PhraseId>,
        head: usize,
    ) -> PhraseId {
        let known = self.numbers.entry((category, raised_from));
        *known.or_insert_with_key(|(category, _)| {
            self.phrases.push(Phrase {
                category: category.clone(),
                raised_from,
                head,
                is_lexical: false,
            });
            PhraseId(self.phrases.len() - 1)
        })
    }

    /// Combines a phrase with itself and those before it, and says how many pairs were tried.
    fn combine(&mut self, phrase: PhraseId, index: &mut Index<'a>) -> usize {
        let category = self.category(phrase).clone();
        let mut pairs = Vec::new();
        for (number, combinator) in Combinator::ALL.into_iter().enumerate() {
            if let Some(found) = combinator.found(&category) {
                let key = (number, outline(found));
                let functions = index.functions.get(&key).into_iter().flatten();
                pairs.extend(functions.map(|function| (combinator, *function, phrase)));
                index.others.entry(key).or_default().push(phrase);
            }
            if let Some((_, wanted)) = combinator.wanted(&category) {
                let key = (number, outline(wanted));
                let others = index.others.get(&key).into_iter().flatten();
                pairs.extend(others.map(|other| (combinator, phrase, *other)));
                index.functions.entry(key).or_default().push(phrase);
            }
        }
        for &(combinator, function, other) in &pairs {
            let main = self.category(function);
            let result = combinator.combine(main, self.category(other));
            if let (Some(result), Some((slash, _))) = (result, combinator.wanted(main)) {
                let result = self.add(result, None, self.phrases[function.0].head);
                self.steps.push(Step {
                    combinator,
                    function,
                    other,
                    is_forward: slash.is_forward,
                    result,
                });
            }
        }
        pairs.len()
    }

    /// Raises a primitive by the raisers before it, or those primitives by a new raiser.
    fn raise(&mut self, phrase: PhraseId, index: &mut Index<'a>) -> usize {
        let category = self.category(phrase).clone();
        let mut pairs = Vec::new();
        if category.function().is_none() {
            index.primitives.push(phrase);
            pairs.extend(index.raisers.iter().map(|raiser| (phrase, raiser)));
        } else if let Some(raiser) = raiser(&category)
            && index.known_raisers.insert(raiser.clone())
        {
            index.raisers.push(raiser.clone());
            pairs.extend(
                index
                    .primitives
                    .iter()
                    .map(|primitive| (*primitive, raiser)),
            );
        }
        for &(primitive, raiser) in &pairs {
            if let Some(raised) = raise(self.category(primitive), raiser) {
                self.add(raised, Some(primitive), self.phrases[primitive.0].head);
            }
        }
        pairs.len()
    }

    /// By phrase, whether words can make it with only these steps.
    pub(super) fn derivable(&self, steps: &[&Step]) -> Vec<bool> {
        let mut derivable: Vec<bool> = self
            .phrases
            .iter()
            .map(|phrase| phrase.is_lexical)
            .collect();
        let mut implications: Vec<Implication> = steps
            .iter()
            .map(|step| ([step.function, step.other], step.result))
            .collect();
        implications.extend(self.raisings().map(|(from, raised)| ([from; 2], raised)));
        spread(&mut derivable, &implications);
        derivable
    }

    /// By phrase, whether these steps can lead from it and `derivable` phrases to a sentence.
    pub(super) fn useful(
        &self,
        steps: &[&Step],
        derivable: &[bool],
        start: &Category<'a>,
    ) -> Vec<bool> {
        let is_start = |phrase: &Phrase<'a>| phrase.category == *start;
        let mut useful: Vec<bool> = self.phrases.iter().map(is_start).collect();
        let mut implications = Vec::new();
        for step in steps {
            if derivable[step.other.0] {
                implications.push(([step.result; 2], step.function));
            }
            if derivable[step.function.0] {
                implications.push(([step.result; 2], step.other));
            }
        }
        implications.extend(self.raisings().map(|(from, raised)| ([raised; 2], from)));
        spread(&mut useful, &implications);
        useful
    }

    /// Each primitive with each raising of it.
    pub(super) fn raisings(&self) -> impl Iterator<Item = (PhraseId, PhraseId)> {
        let phrases = self.phrases.iter().enumerate();
        phrases.filter_map(|(number, phrase)| Some((phrase.raised_from?, PhraseId(number))))
    }
}

/// If both of the first are marked, so is the last.
pub(super) type Implication = ([PhraseId; 2], PhraseId);

/// Marks all that the implications lead to.
pub(super) fn spread(marked: &mut [bool], implications: &[Implication]) {
    let mut by_condition = vec![Vec::new(); marked.len()];
    for implication in implications {
        for condition in implication.0 {
            by_condition[condition.0].push(implication);
        }
    }
    let mut agenda: Vec<usize> = (0..marked.len()).filter(|number| marked[*number]).collect();
    while let Some(number) = agenda.pop() {
        for ([first, second], consequence) in &by_condition[number] {
            if marked[first.0] && marked[second.0] && !marked[consequence.0] {
                marked[consequence.0] = true;
                agenda.push(consequence.0);
            }
        }
    }
}

/// A hash of a category without its subscripts and directions, which two that match have in common.
fn outline(category: &Category<'_>) -> u64 {
    let mut hasher = FxHasher::default();
    for part in category.parts() {
        match part {
            Category::Primitive(name, _) => name.hash(&mut hasher),
            Category::Variable | Category::Function(..) => hasher.write_u8(0),
        }
    }
    hasher.finish()
}
