//! Subsumption: one value subsumes another if its nodes map onto the other's, keeping all that it
//! says, sharing included.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ENDLESS, Heap, Kind, Symbol, Value, View};
use crate::base::budget::{TRIES, deep};

/// Where the nodes of the general value have been mapped. `None` is an attribute not mentioned.
type Image = FxHashMap<Value, Option<Value>>;

/// What remains to be shown.
#[derive(Clone)]
enum Claim {
    Subsumes(Value, Option<Value>),
    /// Each of the first is subsumed by one of its own among the second.
    PairOff(Vec<Value>, Vec<Value>),
    /// Each alternative of the second disjunction is subsumed by some alternative of the first.
    Includes(Value, Value),
}

/// One comparison of two values.
struct Comparison<'a> {
    heap: &'a Heap,
    general: Value,
    specific: Value,
    work: usize,
    /// The nodes that the general value reaches in more than one way; found when first asked for.
    shared: Option<FxHashSet<Value>>,
    /// The alternative that is supposed for some disjunctions of the specific value.
    supposed: FxHashMap<Value, Value>,
    /// A disjunction for which one must be supposed before the answer is known.
    undecided: Option<Value>,
}

impl Comparison<'_> {
    /// Whether the general value subsumes the specific one whichever alternatives that takes.
    fn holds(&mut self) -> bool {
        self.undecided = None;
        let claims = vec![Claim::Subsumes(self.general, Some(self.specific))];
        if self.show(claims, Image::default()) {
            return true;
        }
        let Some(disjunction) = self.undecided else {
            return false;
        };
        let holds = self
            .heap
            .alternatives(disjunction)
            .iter()
            .all(|alternative| {
                self.supposed.insert(disjunction, *alternative);
                deep(|| self.holds())
            });
        self.supposed.remove(&disjunction);
        holds
    }

    /// The nodes that a value reaches, each as often as it is pointed to, but not past those in `image`.
    fn reached(&mut self, root: Value, image: &Image) -> Vec<Value> {
        let mut all = Vec::new();
        let mut seen = FxHashSet::default();
        let mut agenda = self.heap.children(root).to_vec();
        while let Some(value) = agenda.pop().map(|value| self.heap.resolve(value)) {
            self.work += 1;
            if value.is_node() && !image.contains_key(&value) {
                all.push(value);
                if seen.insert(value) {
                    agenda.extend(self.heap.children(value));
                }
            }
        }
        all
    }

    /// Whether it makes no difference to the rest which alternative of a general disjunction is taken.
    fn is_independent(&mut self, disjunction: Value, image: &Image) -> bool {
        if self.shared.is_none() {
            let mut seen = FxHashSet::default();
            let mut nodes = self.reached(self.heap.resolve(self.general), &Image::default());
            nodes.retain(|node| !seen.insert(*node));
            self.shared = Some(nodes.into_iter().collect());
        }
        let nodes = self.reached(disjunction, image);
        let shared = self.shared.as_ref();
        !shared.is_some_and(|shared| nodes.iter().any(|node| shared.contains(node)))
    }

    fn show(&mut self, mut claims: Vec<Claim>, mut image: Image) -> bool {
        let heap = self.heap;
        // One of the general value's alternatives must subsume a value.
        let any_of = |general: Value, specific: Value| -> Vec<Vec<Claim>> {
            let claim = |alternative| vec![Claim::Subsumes(alternative, Some(specific))];
            heap.alternatives(general).into_iter().map(claim).collect()
        };
        while let Some(claim) = claims.pop() {
            self.work += 1;
            if self.work > TRIES {
                return false;
            }
            let ways: Vec<Vec<Claim>> = match claim {
                Claim::PairOff(mut ours, theirs) => {
                    let Some(element) = ours.pop() else { continue };
                    self.work += theirs.len() * (ours.len() + theirs.len()) / 32;
                    if self.work > TRIES {
                        return false;
                    }
                    let pair = |index| {
                        let mut others = theirs.clone();
                        let first = Claim::Subsumes(element, Some(others.remove(index)));
                        vec![Claim::PairOff(ours.clone(), others), first]
                    };
                    (0..theirs.len()).map(pair).collect()
                }
                Claim::Includes(general, specific) => match self.supposed.get(&specific).copied() {
                    Some(alternative) => any_of(general, alternative),
                    None if self.is_independent(general, &image) => {
                        let mut is_covered = |alternative: &Value| {
                            let mut ways = any_of(general, *alternative).into_iter();
                            ways.any(|way| self.suppose(way, &image))
                        };
                        if heap.alternatives(specific).iter().all(&mut is_covered) {
                            continue;
                        }
                        return false;
                    }
                    None => {
                        self.undecided.get_or_insert(specific);
                        return false;
                    }
                },
                Claim::Subsumes(general, specific) => {
                    let general = heap.resolve(general);
                    let specific = specific.map(|value| heap.resolve(value));
                    if general.is_node()
                        && let Some(earlier) = image.insert(general, specific)
                    {
                        if specific.is_none() || earlier != specific {
                            // Two hidden parts may be one node.
                            let both = earlier.into_iter().chain(specific);
                            both.for_each(|value| heap.look_at(value));
                            return false;
                        }
                        continue;
                    }
                    match (heap.view(general), specific) {
                        (View::Variable(None), _) => continue,
                        (View::Disjunction(_), Some(specific)) if general != specific => {
                            if let [_, _, ..] = heap.alternatives(specific)[..] {
                                // It comes last, when most of what its alternatives share is mapped.
                                self.work += claims.len() / 8;
                                claims.insert(0, Claim::Includes(general, specific));
                                continue;
                            }
                            any_of(general, specific)
                        }
                        (_, Some(specific)) if heap.covers(general, specific, &mut claims) => {
                            continue;
                        }
                        _ => return false,
                    }
                }
            };
            return ways
                .into_iter()
                .any(|way| self.suppose(claims.iter().cloned().chain(way).collect(), &image));
        }
        true
    }

    /// Shows claims on a copy of the image.
    fn suppose(&mut self, claims: Vec<Claim>, image: &Image) -> bool {
        self.work += claims.len() + image.len();
        self.work <= TRIES && deep(|| self.show(claims, image.clone()))
    }
}

impl Heap {
    pub(crate) fn subsumes(&mut self, general: Value, specific: Value) -> bool {
        if let Some((general, specific)) = self.as_symbol(general).zip(self.as_symbol(specific)) {
            return self.sorts().subsumes(general, specific);
        }
        let mut comparison = Comparison {
            heap: self,
            general,
            specific,
            work: 0,
            shared: None,
            supposed: FxHashMap::default(),
            undecided: None,
        };
        let holds = comparison.holds();
        let work = comparison.work;
        self.work = if work > TRIES {
            ENDLESS
        } else {
            self.work + work
        };
        holds
    }

    /// Compares two resolved nodes themselves, and leaves their children as claims.
    fn covers(&self, general: Value, specific: Value, claims: &mut Vec<Claim>) -> bool {
        self.count_words(4 * self.children(general).len());
        let sorts = self.sorts();
        let claim = |general: Value, specific: Value| Claim::Subsumes(general, Some(specific));
        let among = |words: &[Value], symbol: Symbol| {
            words
                .iter()
                .any(|word| sorts.subsumes(word.as_symbol(), symbol))
        };
        match (self.view(general), self.view(specific)) {
            _ if self.closure(general) == self.closure(specific) => {}
            (View::Variable(Some(ours)), View::Variable(Some(theirs))) => {
                claims.push(claim(ours, theirs))
            }
            (View::Variable(Some(marker)), _) => claims.push(claim(marker, specific)),
            (View::Structure(our_sort, ours), View::Structure(their_sort, _)) => {
                claims.extend(ours.iter().map(|[label, value]| {
                    Claim::Subsumes(*value, self.attribute(specific, label.as_symbol()))
                }));
                return sorts.subsumes(our_sort, their_sort);
            }
            (View::Structure(sort, []), View::OneOf(theirs)) => {
                return theirs
                    .iter()
                    .all(|word| sorts.subsumes(sort, word.as_symbol()));
            }
            (View::OneOf(ours), View::OneOf(theirs)) => {
                return theirs.iter().all(|word| among(ours, word.as_symbol()));
            }
            (View::OneOf(ours), View::Symbol(symbol) | View::Structure(symbol, _)) => {
                let all = ours
                    .iter()
                    .map(|word| word.as_symbol())
                    .filter(|s| sorts.is_sort(*s));
                return among(ours, symbol)
                    || sorts
                        .any_of(all)
                        .is_some_and(|all| sorts.subsumes(all, symbol));
            }
            (View::Term(..), View::Term(..)) | (View::Cons(..), View::Cons(..)) => {
                let [ours, theirs] = [general, specific].map(|node| self.children(node));
                claims.extend(ours.iter().zip(theirs).map(|(a, b)| claim(*a, *b)));
                return ours.len() == theirs.len();
            }
            (View::Function(our_var, our_val), View::Function(their_var, their_val)) => {
                claims.extend([claim(our_val, their_val), claim(our_var, their_var)]);
            }
            (View::Set(..), View::Set(..)) => {
                let [(ours, our_tail), (theirs, their_tail)] =
                    [general, specific].map(|s| self.set_items(s));
                let open = |tail: Value| self.kind(tail) == Some(Kind::Variable);
                let same_size = !open(their_tail) && ours.len() == theirs.len();
                claims.push(Claim::PairOff(ours, theirs));
                return open(our_tail) || same_size;
            }
            _ => return false,
        }
        true
    }
}
