//! Subsumption: one value subsumes another if its nodes map onto the other's, keeping all that it
//! says, sharing included.

use rustc_hash::FxHashMap;

use super::{ENDLESS, Heap, Kind, Symbol, Value, View};
use crate::base::budget::TRIES;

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

impl Heap {
    pub(crate) fn subsumes(&mut self, general: Value, specific: Value) -> bool {
        if let (Some(general), Some(specific)) = (self.as_symbol(general), self.as_symbol(specific))
        {
            return self.sorts().subsumes(general, specific);
        }
        let mut work = 0;
        let claims = vec![Claim::Subsumes(general, Some(specific))];
        let found = self.show(claims, Image::default(), &mut work);
        self.work = if work > TRIES {
            ENDLESS
        } else {
            self.work + work
        };
        found
    }

    fn show(&self, mut claims: Vec<Claim>, mut image: Image, work: &mut usize) -> bool {
        while let Some(claim) = claims.pop() {
            *work += 1;
            if *work > TRIES {
                return false;
            }
            let ways: Vec<Vec<Claim>> = match claim {
                Claim::PairOff(mut ours, theirs) => {
                    let Some(element) = ours.pop() else { continue };
                    *work += theirs.len() * (ours.len() + theirs.len()) / 32;
                    if *work > TRIES {
                        return false;
                    }
                    let pair = |index| {
                        let mut others = theirs.clone();
                        let first = Claim::Subsumes(element, Some(others.remove(index)));
                        vec![Claim::PairOff(ours.clone(), others), first]
                    };
                    (0..theirs.len()).map(pair).collect()
                }
                Claim::Includes(general, specific) => {
                    // Alternatives keep to what is mapped so far, and so a cycle ends, but not to each other.
                    let ours = self.alternatives(general);
                    let is_covered = |b: &Value| {
                        ours.iter().any(|a| {
                            self.suppose(vec![Claim::Subsumes(*a, Some(*b))], &image, work)
                        })
                    };
                    if self.alternatives(specific).iter().all(is_covered) {
                        continue;
                    }
                    return false;
                }
                Claim::Subsumes(general, specific) => {
                    let general = self.resolve(general);
                    let specific = specific.map(|value| self.resolve(value));
                    if general.is_node()
                        && let Some(earlier) = image.insert(general, specific)
                    {
                        if specific.is_none() || earlier != specific {
                            return false;
                        }
                        continue;
                    }
                    match (self.view(general), specific) {
                        (View::Variable(None), _) => continue,
                        (View::Disjunction(ours), Some(specific)) if general != specific => {
                            if let [_, _, ..] = self.alternatives(specific)[..] {
                                // It comes last, when all that its alternatives may share is mapped.
                                *work += claims.len() / 8;
                                claims.insert(0, Claim::Includes(general, specific));
                                continue;
                            }
                            ours.iter()
                                .map(|a| vec![Claim::Subsumes(*a, Some(specific))])
                                .collect()
                        }
                        (_, Some(specific)) if self.covers(general, specific, &mut claims) => {
                            continue;
                        }
                        _ => return false,
                    }
                }
            };
            return ways.into_iter().any(|way| {
                self.suppose(claims.iter().cloned().chain(way).collect(), &image, work)
            });
        }
        true
    }

    /// Shows claims on a copy of the image.
    fn suppose(&self, claims: Vec<Claim>, image: &Image, work: &mut usize) -> bool {
        *work += claims.len() + image.len();
        *work <= TRIES && crate::base::budget::deep(|| self.show(claims, image.clone(), work))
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
