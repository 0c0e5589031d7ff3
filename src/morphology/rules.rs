//! Spelling rules with their names resolved: one rule for each context and each value of a variable.

use super::classes::{ClassId, Classes};
use super::error::SpellingError;
use super::letters::{LetterSet, Sets};
use super::pattern::size;
use super::sounds::{Letter, Sounds};
use crate::base::text::Span;
use crate::syntax::spelling::{Force, Letters, Regex, SpellingRule, Step};
use crate::syntax::tree::Name;

/// The most letters that one step may change, that one rule may mention, and that all may.
const MAX_CHANGED: usize = 256;
const MAX_RULE_SIZE: usize = 200;
const MAX_TOTAL_SIZE: usize = 10_000;

/// A lexical letter and how it is written; `None` is nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Change {
    pub(crate) lexical: Option<Letter>,
    pub(crate) surface: Option<Letter>,
}

/// What one side of a pair may be.
#[derive(Clone, Debug)]
pub(crate) enum Side {
    Nothing,
    Among(LetterSet),
    /// Any letter, or nothing.
    Free,
}

/// What one step of a rule matches.
#[derive(Clone, Debug)]
pub(crate) enum Test {
    Boundary,
    /// A boundary that the rule's condition is not about.
    AnyBoundary,
    WordEdge,
    Pair(Side, Side),
    /// A step that the rule is about.
    Changes(Vec<Change>),
}

/// The classes before and after a boundary; an empty list is any class.
pub(crate) type Condition = (Vec<ClassId>, Vec<ClassId>);

#[derive(Debug)]
pub(crate) struct Rule {
    pub(crate) left: Regex<Test>,
    pub(crate) centre: Vec<Test>,
    pub(crate) right: Regex<Test>,
    pub(crate) force: Force,
    pub(crate) condition: Condition,
    pub(crate) span: Span,
}

impl Rule {
    pub(crate) fn visit(&self, each: &mut impl FnMut(&Test)) {
        self.left.visit(each);
        self.centre.iter().for_each(&mut *each);
        self.right.visit(each);
    }
}

pub(crate) fn resolve(
    written: &[&SpellingRule],
    sets: &Sets,
    sounds: &Sounds,
    classes: &Classes,
) -> Result<Vec<Rule>, SpellingError> {
    let mut rules = Vec::new();
    let mut total = 0;
    for rule in written {
        let ids = |names: &[Name]| {
            names
                .iter()
                .map(|name| classes.id(name))
                .collect::<Result<Vec<_>, _>>()
        };
        let condition = match &rule.condition {
            Some((before, after)) => (ids(before)?, ids(after)?),
            None => Condition::default(),
        };
        let mut scope = Scope {
            sets,
            sounds,
            variable: None,
            span: rule.span,
        };
        let values = match &rule.variable {
            Some((name, set)) => scope
                .listed(&scope.set(set)?)?
                .into_iter()
                .map(|value| Some((name, value)))
                .collect(),
            None => vec![None],
        };
        for value in values {
            scope.variable = value;
            for context in &rule.contexts {
                let (rule, size) = scope.rule(rule, context, condition.clone())?;
                total += size;
                if total > MAX_TOTAL_SIZE {
                    return Err(SpellingError::new(
                        rule.span,
                        format!(
                            "the spelling rules may have at most {MAX_TOTAL_SIZE} steps in all"
                        ),
                    ));
                }
                rules.push(rule);
            }
        }
    }
    Ok(rules)
}

struct Scope<'a> {
    sets: &'a Sets<'a>,
    sounds: &'a Sounds,
    variable: Option<(&'a Name, Letter)>,
    span: Span,
}

impl Scope<'_> {
    /// The rule, and its size once it is split into one clause for each change.
    fn rule(
        &self,
        written: &SpellingRule,
        (left, right): &(Regex<Step>, Regex<Step>),
        condition: Condition,
    ) -> Result<(Rule, usize), SpellingError> {
        // The condition is about the boundary in the change, if there is one.
        let in_change = written
            .change
            .iter()
            .any(|step| matches!(step, Step::Boundary));
        let context = |side: &Regex<Step>| {
            side.expand(&mut |step| match step {
                Step::Boundary if in_change => Ok(Regex::One(Test::AnyBoundary)),
                _ => Ok(Regex::Sequence(
                    self.tests(step)?.into_iter().map(Regex::One).collect(),
                )),
            })
        };
        let mut centre = Vec::new();
        for step in &written.change {
            for test in self.tests(step)? {
                centre.push(self.central(test)?);
            }
        }
        let rule = Rule {
            left: context(left)?,
            centre,
            right: context(right)?,
            force: written.force,
            condition,
            span: self.span,
        };
        let changes = rule
            .centre
            .iter()
            .filter(|test| matches!(test, Test::Changes(_)))
            .count();
        let steps = size(&rule.left) + rule.centre.len() + size(&rule.right);
        let mut has_boundary = false;
        rule.visit(&mut |test| has_boundary |= matches!(test, Test::Boundary));
        let fault = if changes == 0 && rule.force != Force::Forbidden {
            "this rule changes nothing; write the change as `lexical:surface`".to_owned()
        } else if written.condition.is_some() && !has_boundary {
            "the classes in `<...>` are those at either side of a `+`, and this rule has none"
                .to_owned()
        } else if steps > MAX_RULE_SIZE {
            format!("a spelling rule may have at most {MAX_RULE_SIZE} steps")
        } else {
            return Ok((rule, steps * changes.max(1)));
        };
        Err(SpellingError::new(self.span, fault))
    }

    /// The pairs of one step. Rows of letters are paired from the left, and the shorter is padded.
    fn tests(&self, step: &Step) -> Result<Vec<Test>, SpellingError> {
        let (lexical, surface, span) = match step {
            Step::Boundary => return Ok(vec![Test::Boundary]),
            Step::WordEdge => return Ok(vec![Test::WordEdge]),
            Step::Pair {
                lexical,
                surface,
                span,
            } => (lexical, surface, *span),
        };
        let row = |letters: &Letters, padding: Side| {
            Ok::<_, SpellingError>((self.row(letters)?, padding))
        };
        let (lexical, surface) = match (lexical, surface) {
            (_, None | Some(Letters::Any)) => {
                (row(lexical, Side::Nothing)?, (Vec::new(), Side::Free))
            }
            (Letters::Any, Some(surface)) => {
                ((Vec::new(), Side::Free), row(surface, Side::Nothing)?)
            }
            (_, Some(surface)) => (row(lexical, Side::Nothing)?, row(surface, Side::Nothing)?),
        };
        let at = |(row, padding): &(Vec<Side>, Side), index: usize| {
            row.get(index).unwrap_or(padding).clone()
        };
        let pair = |index| match (at(&lexical, index), at(&surface, index)) {
            (Side::Nothing, Side::Nothing) => Err(SpellingError::new(
                span,
                "a pair needs a letter on at least one side",
            )),
            (lexical, surface) => Ok(Test::Pair(lexical, surface)),
        };
        (0..lexical.0.len().max(surface.0.len()))
            .map(pair)
            .collect()
    }

    fn row(&self, letters: &Letters) -> Result<Vec<Side>, SpellingError> {
        let row = match letters {
            Letters::Bare(text) => self.sounds.of_form(&text.text),
            Letters::Quoted(text) => self.sounds.of_word(&text.text),
            Letters::Nothing => Vec::new(),
            _ => return Ok(vec![Side::Among(self.set(letters)?)]),
        };
        let row: Vec<_> = row
            .into_iter()
            .map(|letter| Side::Among(LetterSet::of(letter)))
            .collect();
        Ok(if row.is_empty() {
            vec![Side::Nothing]
        } else {
            row
        })
    }

    fn set(&self, letters: &Letters) -> Result<LetterSet, SpellingError> {
        let set = match (letters, self.variable) {
            (Letters::Set(name), Some((variable, value))) if name.text == variable.text => {
                LetterSet::of(value)
            }
            _ => self.sets.set(letters)?,
        };
        if set.built_in != 0 {
            return Err(SpellingError::new(
                self.span,
                "built-in sets are for `guess`; a spelling rule needs its letters listed",
            ));
        }
        Ok(set)
    }

    fn listed(&self, set: &LetterSet) -> Result<Vec<Letter>, SpellingError> {
        let letters: Vec<_> = set.members().take(MAX_CHANGED + 1).collect();
        if letters.len() > MAX_CHANGED {
            return Err(SpellingError::new(
                self.span,
                format!(
                    "a set that a rule changes or runs through may have at most {MAX_CHANGED} letters"
                ),
            ));
        }
        Ok(letters)
    }

    /// Lists the changes of a step in the centre. Two sets are paired off in order.
    fn central(&self, test: Test) -> Result<Test, SpellingError> {
        let letters = |side: &Side| match side {
            Side::Among(set) => Ok(self.listed(set)?.into_iter().map(Some).collect()),
            Side::Nothing => Ok(vec![None]),
            Side::Free => Err(SpellingError::new(
                self.span,
                "say which letter changes: `@` cannot stand for it",
            )),
        };
        let (lexical, surface): (Vec<_>, Vec<_>) = match &test {
            Test::Pair(lexical, surface) if !matches!(surface, Side::Free) => {
                (letters(lexical)?, letters(surface)?)
            }
            _ => return Ok(test),
        };
        let one = lexical.len();
        let other = surface.len();
        if one != other && one != 1 && other != 1 {
            return Err(SpellingError::new(
                self.span,
                format!(
                    "these sets cannot be paired off: one has {one} letters and the other {other}"
                ),
            ));
        }
        let pairs = lexical
            .iter()
            .cycle()
            .zip(surface.iter().cycle())
            .take(one.max(other));
        Ok(Test::Changes(
            pairs
                .map(|(&lexical, &surface)| Change { lexical, surface })
                .collect(),
        ))
    }
}
