//! Compiles out empty productions, since no proof has an empty antecedent. Each way to derive
//! nothing is found first. A rule then gets a variant for each way to leave out some of its
//! daughters, with their features and meanings unified in, so that trees and proofs pair off.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};

use super::cursor::{Read, Remark};
use super::cycles::UnaryRules;
use super::draft::{Draft, Drafts, Sign, structure};
use super::effort::Effort;
use super::notation::Notation;
use super::output::Output;
use crate::base::budget::deep;
use crate::feature::{Graph, Heap, Value};

/// A rule with more daughters than this that may be empty is cut up, as each doubles its variants.
const OPTIONAL: usize = 6;
/// How many bytes all the ways to derive nothing may take, and how many ways one category may have.
const BYTES: usize = 32 << 20;
const WAYS: usize = 2_000;

/// By category, its empty constituents: each its number among all, and a pair of its two sides.
type Empties = FxHashMap<SmolStr, Vec<(usize, Graph)>>;

pub(super) fn write_without(
    mut drafts: Drafts,
    output: &mut Output,
    effort: &mut Effort,
) -> Read<()> {
    let nullable = nullable(&drafts.rules);
    let mut rules = Vec::new();
    let mut helpers = 0;
    for rule in std::mem::take(&mut drafts.rules) {
        effort.spend(
            rule.signs.len().pow(2) * (1 + rule.variables.len()),
            rule.at,
        )?;
        cut_up(rule, &nullable, &mut helpers, &mut drafts.heap, &mut rules);
    }
    let Drafts {
        heap,
        templates,
        start,
        labels,
        ..
    } = &mut drafts;
    let empties = empties(&rules, heap, effort)?;
    let notation = Notation::new(templates, labels);
    start
        .warning
        .iter()
        .for_each(|warning| output.warn(start.at, warning));
    output.start(start.at, &notation.start(heap, start)?);
    let mut unary = UnaryRules::default();
    for rule in &rules {
        output.comments(&rule.comments);
        if let Some(warning) = &rule.warning {
            output.warn(rule.at, warning);
        }
        let Some((mother, daughters)) = rule.signs.split_first() else {
            continue;
        };
        if daughters.is_empty() {
            output.comment(&format!(
                "{} may be empty, so the rules have variants without it.",
                mother.name
            ));
        }
        let mut walk = Walk {
            heap,
            empties: &empties,
            rule,
            newest: None,
            effort,
            kept: vec![mother],
        };
        walk.variants(1, &mut |heap, signs| {
            unary.note(rule.at, signs, heap);
            if signs.len() > 1 {
                notation.write(heap, rule, signs, output)
            } else {
                Ok(())
            }
        })?;
    }
    output.comments(&start.comments);
    unary.warn_of_cycles(heap, output, effort)
}

/// The categories that can be empty, to judge by their names alone.
fn nullable(rules: &[Draft]) -> FxHashSet<SmolStr> {
    let users = users(rules);
    let mut wanted: Vec<usize> = rules.iter().map(|rule| rule.signs.len()).collect();
    let mut agenda: Vec<&Draft> = rules.iter().filter(|rule| rule.signs.len() == 1).collect();
    let mut found = FxHashSet::default();
    while let Some(name) = agenda.pop().map(|rule| &rule.signs[0].name) {
        for (rule, _) in users
            .get(name)
            .filter(|_| found.insert(name.clone()))
            .into_iter()
            .flatten()
        {
            wanted[*rule] -= 1;
            if wanted[*rule] == 1 {
                agenda.push(&rules[*rule]);
            }
        }
    }
    found
}

/// By category, the rules that have it as a daughter, each with its position.
fn users(rules: &[Draft]) -> FxHashMap<&SmolStr, Vec<(usize, usize)>> {
    let mut users: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (number, rule) in rules.iter().enumerate() {
        for (position, daughter) in rule
            .signs
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, sign)| !sign.is_word)
        {
            users
                .entry(&daughter.name)
                .or_default()
                .push((number, position));
        }
    }
    users
}

/// Gives the first daughters of a long rule a category of their own, which carries the variables
/// that they share with the rest.
fn cut_up(
    mut rule: Draft,
    nullable: &FxHashSet<SmolStr>,
    helpers: &mut usize,
    heap: &mut Heap,
    rules: &mut Vec<Draft>,
) {
    let optional = |rule: &Draft| -> Vec<usize> {
        (1..rule.signs.len())
            .filter(|at| !rule.signs[*at].is_word && nullable.contains(&rule.signs[*at].name))
            .collect()
    };
    let is_long = optional(&rule).len() > OPTIONAL;
    while let Some(end) = optional(&rule).get(2).copied().filter(|_| is_long) {
        let mut signs: Vec<Sign> = rule.signs.drain(1..end).collect();
        let [features, meanings] = [0, 1].map(|side| {
            let outside: FxHashSet<Value> =
                variables(heap, &rule.signs, side).into_iter().collect();
            variables(heap, &signs, side)
                .into_iter()
                .filter(|variable| outside.contains(variable))
                .collect::<Vec<_>>()
        });
        let mut label =
            |number: usize| Value::constant(heap.vocabulary.intern(&format!("v{number}")));
        let attributes = features
            .into_iter()
            .zip(1..)
            .map(|(value, number)| [label(number), value])
            .collect();
        *helpers += 1;
        // NLTK's names have no `#`, so this one is new.
        let name = format_smolstr!("{}#{helpers}", rule.signs[0].name);
        let sides = [
            structure(heap, attributes),
            heap.list(&meanings, Value::NIL),
        ];
        let helper = Sign {
            name,
            is_word: false,
            sides,
        };
        signs.insert(0, helper.clone());
        rule.signs.insert(1, helper);
        let variables = rule.variables.clone();
        let comments = std::mem::take(&mut rule.comments);
        rules.push(Draft {
            at: rule.at,
            signs,
            variables,
            comments,
            warning: None,
            cost: 0,
        });
    }
    rules.push(rule);
}

/// The unbound variables on one side of some signs.
fn variables(heap: &Heap, signs: &[Sign], side: usize) -> Vec<Value> {
    let (mut agenda, mut seen): (Vec<Value>, _) = (
        signs.iter().rev().map(|sign| sign.sides[side]).collect(),
        FxHashSet::default(),
    );
    let mut found = Vec::new();
    while let Some(value) = agenda.pop().map(|value| heap.resolve(value)) {
        if value.is_node() && seen.insert(value) {
            if heap.is_unbound(value) {
                found.push(value);
            }
            agenda.extend(heap.children(value).iter().rev());
        }
    }
    found
}

/// Each empty constituent is tried in turn as the newest daughter of each rule, so that no
/// combination is found twice.
fn empties(rules: &[Draft], heap: &mut Heap, effort: &mut Effort) -> Read<Empties> {
    let users = users(rules);
    let mut empties = Empties::default();
    let mut bytes = 0;
    let mut number = 0;
    let mut agenda: Vec<_> = rules
        .iter()
        .filter(|rule| rule.signs.len() == 1)
        .map(|rule| (rule, None))
        .collect();
    while let Some((rule, newest)) = agenda.pop() {
        let mother = &rule.signs[0];
        let mut found = Vec::new();
        let known = empties.get(&mother.name).map_or(0, Vec::len);
        Walk {
            heap,
            empties: &empties,
            rule,
            newest,
            effort,
            kept: Vec::new(),
        }
        .variants(1, &mut |heap, _| {
            let both = heap.cons(mother.sides[0], mother.sides[1]);
            let graph = heap.freeze(both);
            bytes += graph.bytes();
            found.push(graph);
            if bytes > BYTES || known + found.len() > WAYS {
                let message = format!(
                    "`{}` can be empty in endless ways, or in too many to write out",
                    mother.name
                );
                return Err(Remark::new(rule.at, message));
            }
            Ok(())
        })?;
        for graph in found {
            empties
                .entry(mother.name.clone())
                .or_default()
                .push((number, graph));
            let uses = users.get(&mother.name).into_iter().flatten();
            agenda.extend(uses.map(|(rule, position)| (&rules[*rule], Some((*position, number)))));
            number += 1;
        }
    }
    Ok(empties)
}

type Visit<'a> = dyn FnMut(&mut Heap, &[&Sign]) -> Read<()> + 'a;

/// Goes through the ways to make daughters of one rule empty.
struct Walk<'a> {
    heap: &'a mut Heap,
    empties: &'a Empties,
    rule: &'a Draft,
    /// If all daughters must be empty: the position at which the newest first stands, and its number.
    newest: Option<(usize, usize)>,
    effort: &'a mut Effort,
    kept: Vec<&'a Sign>,
}

impl Walk<'_> {
    fn variants(&mut self, position: usize, visit: &mut Visit<'_>) -> Read<()> {
        let Some(daughter) = self.rule.signs.get(position) else {
            return visit(self.heap, &self.kept);
        };
        let numbers = match self.newest {
            Some((first, number)) if position < first => 0..number,
            Some((first, number)) if position == first => number..number + 1,
            Some((_, number)) => 0..number + 1,
            None => {
                self.kept.push(daughter);
                deep(|| self.variants(position + 1, visit))?;
                self.kept.pop();
                0..usize::MAX
            }
        };
        let empties = self
            .empties
            .get(&daughter.name)
            .filter(|_| !daughter.is_word);
        self.effort
            .spend(1 + empties.map_or(0, Vec::len) / 8, self.rule.at)?;
        for (_, graph) in empties
            .into_iter()
            .flatten()
            .filter(|(number, _)| numbers.contains(number))
        {
            self.effort.spend(8 + graph.bytes() / 16, self.rule.at)?;
            let mark = self.heap.mark();
            let empty = self.heap.thaw(graph);
            let wanted = self.heap.cons(daughter.sides[0], daughter.sides[1]);
            if self.heap.unify(wanted, empty).is_ok() {
                deep(|| self.variants(position + 1, visit))?;
            }
            self.heap.undo(mark);
        }
        Ok(())
    }
}
