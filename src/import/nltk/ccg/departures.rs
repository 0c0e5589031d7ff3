//! Finds the steps of NLTK's that are no theorems of the Lambek calculus. Each gets a warning, and
//! where it can be done, an added entry that takes the step by plain application.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::{Closure, PhraseId, Step};
use super::combinators::{Combinator, have_same_subscripts, lean_alike, raise, raiser};
use super::lexicon::{Category, Entry, Slash};
use super::raising::Neighbours;

/// With more added categories than this, the grammar would be slow and hard to read.
const ADDITIONS: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Departure {
    Crossing,
    Substitution,
    /// `S/NP` is taken where `S\NP` is asked for.
    Direction,
    /// A raised `NP` takes a function that asks for `NP[pl]`.
    Subscripts,
}

impl Departure {
    fn name(self) -> &'static str {
        match self {
            Departure::Crossing => "crossed composition",
            Departure::Substitution => "substitution",
            Departure::Direction => "a match that ignores the direction of slashes",
            Departure::Subscripts => "raising past a subscript",
        }
    }
}

/// A further category for a word that comes to have some category.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Addition<'a> {
    /// It takes the step's other phrase, and gives its result.
    pub(super) category: Category<'a>,
    pub(super) combinator: Combinator,
    pub(super) is_raised: bool,
}

#[derive(Default)]
pub(super) struct Departures<'a> {
    /// By the number of an entry.
    pub(super) warnings: FxHashMap<usize, Vec<String>>,
    /// By the category that a word has, at once or after some of its arguments.
    pub(super) additions: FxHashMap<Category<'a>, Vec<Addition<'a>>>,
}

/// The part of a closure that the calculus proves.
pub(super) struct Theorems {
    derivable: Vec<bool>,
    useful: Vec<bool>,
    /// By step.
    departures: Vec<Option<Departure>>,
}

impl Theorems {
    pub(super) fn new<'a>(closure: &Closure<'a>, start: &Category<'a>) -> Self {
        let lexical = closure.phrases.iter().filter(|phrase| phrase.is_lexical);
        let spines = lexical.flat_map(|phrase| phrase.category.spine()).collect();
        let departures: Vec<Option<Departure>> = closure
            .steps
            .iter()
            .map(|step| departure(closure, step, &spines))
            .collect();
        let steps = closure.steps.iter().zip(&departures);
        let steps: Vec<&Step> = steps
            .filter(|(_, departure)| departure.is_none())
            .map(|(step, _)| step)
            .collect();
        let derivable = closure.derivable(&steps);

        Theorems {
            useful: closure.useful(&steps, &derivable, start),
            derivable,
            departures,
        }
    }

    /// Whether the phrase is in some sentence that needs no departure.
    pub(super) fn uses(&self, phrase: PhraseId) -> bool {
        self.derivable[phrase.0] && self.useful[phrase.0]
    }
}

/// `spines` are the categories that words have by application alone.
fn departure(
    closure: &Closure<'_>,
    step: &Step,
    spines: &FxHashSet<&Category<'_>>,
) -> Option<Departure> {
    let function = closure.category(step.function);
    let other = closure.category(step.other);
    let (_, wanted) = step.combinator.wanted(function)?;
    let found = step.combinator.found(other)?;
    let is_harmonic = other
        .function()
        .is_some_and(|(_, slash, _)| slash.is_forward == step.is_forward);
    // A word's own argument is written so as to allow more subscripts. A raised phrase has no entry.
    let is_written =
        closure.phrases[step.function.0].raised_from.is_none() && spines.contains(function);
    match step.combinator {
        _ if !lean_alike(wanted, found) => Some(Departure::Direction),
        Combinator::Substitution => Some(Departure::Substitution),
        Combinator::Composition if !is_harmonic => Some(Departure::Crossing),
        _ if is_written || wanted.function().is_none() => None,
        _ if have_same_subscripts(wanted, found) => None,
        _ => Some(Departure::Subscripts),
    }
}

impl<'a> Departures<'a> {
    pub(super) fn new(closure: &Closure<'a>, entries: &[Entry<'a>], start: &Category<'a>) -> Self {
        let theorems = Theorems::new(closure, start);
        let mut steps: Vec<&Step> = closure.steps.iter().collect();
        let useful = closure.useful(&steps, &closure.derivable(&steps), start);
        steps.retain(|step| useful[step.result.0]);
        let neighbours = Neighbours::new(closure, &steps);

        let mut departures = Departures::default();
        let mut warned = FxHashSet::default();
        let mut added = FxHashSet::default();
        for (step, departure) in closure.steps.iter().zip(&theorems.departures) {
            let Some(departure) = *departure else {
                continue;
            };
            if !useful[step.result.0] || !neighbours.allow(closure, step) {
                continue;
            }
            let head = closure.phrases[step.function.0].head;
            if warned.insert((head, departure)) {
                let warnings = departures.warnings.entry(head).or_default();
                warnings.push(warning(closure, entries, step, departure));
            }
            // Ignoring a direction is a fault of NLTK's, which no grammar relies on.
            let is_single = theorems.derivable[step.other.0] && theorems.useful[step.result.0];
            if departure != Departure::Direction
                && is_single
                && let Some((category, addition)) = addition(closure, step)
                && added.insert((category, addition.clone()))
            {
                let additions = departures.additions.entry(category.clone()).or_default();
                additions.push(addition);
            }
        }
        if added.len() > ADDITIONS {
            departures.additions.clear();
        }
        departures
    }
}

fn warning(
    closure: &Closure<'_>,
    entries: &[Entry<'_>],
    step: &Step,
    departure: Departure,
) -> String {
    let describe = |phrase: PhraseId| {
        let phrase = &closure.phrases[phrase.0];
        format!("`{}` as {}", entries[phrase.head].word, phrase.category)
    };
    format!(
        "CCG accepts more here than the Lambek calculus: {} joins {} with {}, so the two may differ on sentences that need it",
        departure.name(),
        describe(step.function),
        describe(step.other)
    )
}

/// The category that a word must have, and what it can then be as well.
fn addition<'c, 'a>(
    closure: &'c Closure<'a>,
    step: &Step,
) -> Option<(&'c Category<'a>, Addition<'a>)> {
    let function = &closure.phrases[step.function.0];
    let other = closure.category(step.other);
    let own = closure.category(function.raised_from.unwrap_or(step.function));
    let is_raised = function.raised_from.is_some();
    // An entry cannot look at its neighbours, so the other phrase must be what raises the word.
    if is_raised && raise(own, raiser(other)?)? != function.category {
        return None;
    }
    let addition = Addition {
        category: Category::new(
            closure.category(step.result),
            Slash::plain(step.is_forward),
            other,
        ),
        combinator: step.combinator,
        is_raised,
    };
    Some((own, addition))
}

impl<'a> Addition<'a> {
    /// The word's category, with this in place of what is left after `taken` arguments.
    pub(super) fn category_of(&self, word: &Category<'a>, taken: usize) -> Category<'a> {
        match word.function() {
            Some((result, slash, argument)) if taken > 0 => {
                Category::new(&self.category_of(result, taken - 1), slash, argument)
            }
            _ => self.category.clone(),
        }
    }

    /// The combinator, applied to the word's meaning after `taken` arguments.
    pub(super) fn meaning_of(&self, word: &str, taken: usize) -> String {
        let arguments: Vec<String> = (1..=taken).map(|number| format!("Arg{number}")).collect();
        let mut own = format!("({word})");
        if taken > 0 {
            own += &format!("({})", arguments.join(", "));
        }
        let function = match (self.combinator, self.is_raised) {
            (Combinator::Application, false) => format!("Other. {own}(Other)"),
            (Combinator::Application, true) => format!("Other. Other({own})"),
            (Combinator::Composition, false) => format!("Other Gap. {own}(Other(Gap))"),
            (Combinator::Composition, true) => format!("Other Gap. Other(Gap, {own})"),
            (Combinator::Substitution, _) => format!("Other Gap. {own}(Gap, Other(Gap))"),
        };
        let parameters: String = arguments.iter().map(|name| format!("{name} ")).collect();
        format!("\\{parameters}{function}")
    }
}
