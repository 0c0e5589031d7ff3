//! Categories that are needed but never produced, and entries, rules and alternatives of a
//! category that no proof can use.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::supply::{Node, Supply};
use super::{Kind, WARNINGS, Warnings, hint, written};
use crate::budget::{Limit, Meter, deep};
use crate::category::{Category, Connective, Shape};
use crate::grammar::{Tables, Texts};
use crate::syntax::tree::{self, CategoryForm, Declaration};
use crate::text::Span;
use crate::workbench::is_made_up;

/// An entry, a rule or the goal.
struct User<'a> {
    /// An index into the nodes, which declarations of one category share.
    node: usize,
    span: Span,
    /// As written; for a rule, the daughters and then the mother.
    categories: Vec<&'a tree::Category>,
    noun: &'static str,
}

struct Usage<'a> {
    grammar: &'a Tables,
    supply: Supply<'a>,
    definitions: FxHashMap<&'a str, (&'a [tree::Name], &'a tree::Category)>,
    /// The basic categories that are written where they are produced, and where they are needed.
    mentioned: [BTreeSet<Category>; 2],
}

pub(super) fn check(
    grammar: &Tables,
    texts: &Texts,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let mut usage = Usage {
        grammar,
        supply: Supply::new(grammar),
        definitions: FxHashMap::default(),
        mentioned: Default::default(),
    };
    let mut trees = BTreeMap::new();
    for declaration in &texts.declarations {
        if let Declaration::Cat { name, parameters, category } = declaration {
            usage.definitions.insert(&name.text, (parameters, category));
        } else if let Some(mut written) = written(declaration) {
            let first = written.categories[0].span;
            written.categories.rotate_left(1);
            trees.insert((first.source, first.start), written.categories);
        }
    }
    let mut user = |node, span: Span, noun| User {
        node,
        span,
        noun,
        categories: trees.remove(&(span.source, span.start)).unwrap_or_default(),
    };
    let (mut nodes, mut users, mut shared) = (Vec::new(), Vec::new(), FxHashMap::default());
    for lexeme in grammar.declared() {
        let node = *shared.entry((lexeme.category.category, lexeme.category.features)).or_insert(nodes.len());
        if node == nodes.len() {
            nodes.push(usage.supply.featured(lexeme.category, false, meter)?);
        }
        users.push(user(node, lexeme.span, "entry"));
    }
    for (number, rule) in grammar.rules.all.iter().enumerate() {
        users.push(user(nodes.len(), rule.span, "rule"));
        nodes.push(usage.supply.rule(number, meter)?);
    }
    // A file of sorts, classes or templates is for others to include.
    let Some(first) = users.first().map(|user| user.span) else { return Ok(()) };
    let start = texts.starts.iter().min_by_key(|(depth, _)| *depth).map(|(_, start)| start);
    let span = start.map_or(first, |start| start.span);
    users.insert(0, User { node: nodes.len(), span, categories: start.into_iter().collect(), noun: "goal" });
    nodes.push(usage.supply.featured(grammar.goal, true, meter)?);
    for atom in &usage.supply.atoms {
        usage.mentioned[usize::from(atom.is_needed)].insert(atom.category);
    }
    let goal_is_produced = usage.never_produced(&users, &nodes, warnings, meter)?;
    let has_slip = usage.supply.excused.contains(&true);
    for category in usage.mentioned[0].clone() {
        usage.supply.excused[category.index()] |= usage.name(category).starts_with('_');
    }
    let (given, goal) = nodes.split_at(nodes.len() - 1);
    usage.supply.settle(given, &goal[0], meter)?;
    if !usage.supply.is_met(&goal[0], Some(true)) {
        let message = format!("no sentence can be proved: {}", usage.obstacle(&goal[0], meter)?);
        warnings.add(Kind::NeverProduced, span, message);
    } else if goal_is_produced {
        usage.unusable(&users[1..], &nodes, has_slip, warnings, meter)?;
    }
    Ok(())
}

fn atoms(node: &Node, visit: &mut impl FnMut(usize)) {
    deep(|| match node {
        Node::Atom(atom) => visit(*atom),
        Node::Binary(_, sides) => sides.iter().for_each(|side| atoms(side, visit)),
        Node::Choice(alternatives) => alternatives.iter().for_each(|one| atoms(one, visit)),
    });
}

impl<'a> Usage<'a> {
    fn name(&self, category: Category) -> String {
        match self.grammar.categories.shape(category) {
            Shape::Basic(name) => self.grammar.vocabulary.text(*name).into_owned(),
            _ => self.grammar.show(category),
        }
    }

    /// A category with a like name that has what this one lacks.
    fn hint(&self, category: Category, is_needed: bool) -> String {
        let others = self.mentioned[usize::from(!is_needed)].iter().map(|other| self.name(*other));
        hint(&self.name(category), others)
    }

    /// Warns at the first use of each such category, and says whether the goal is free of them.
    fn never_produced(
        &mut self,
        users: &[User<'a>],
        nodes: &[Node],
        warnings: &mut Warnings,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let mut missing: BTreeSet<Category> = &self.mentioned[1] - &self.mentioned[0];
        let unwanted: Vec<String> =
            (&self.mentioned[0] - &self.mentioned[1]).iter().map(|it| self.name(*it)).collect();
        let mut goal_is_produced = true;
        for user in users {
            let mut found = Vec::new();
            if !missing.is_empty() {
                atoms(&nodes[user.node], &mut |atom| found.push(self.supply.atoms[atom].category));
            }
            meter.spend(found.len())?;
            for category in found.into_iter().filter(|category| missing.remove(category)) {
                meter.spend(8 * self.mentioned[0].len())?;
                let name = self.name(category);
                let span = self.spot(user, &nodes[user.node], &|atom| atom == category, meter)?;
                let advice = match crate::text::nearest(&name, unwanted.iter(), 1).pop() {
                    Some(other) => format!("; `{other}` is produced but never needed"),
                    None => self.hint(category, true),
                };
                let role = if user.noun == "goal" { "the goal" } else { "needed" };
                warnings.add(
                    Kind::NeverProduced,
                    span,
                    format!("`{name}` is {role}, but nothing produces it{advice}"),
                );
                self.supply.excused[category.index()] = true;
                goal_is_produced &= user.noun != "goal";
            }
        }
        Ok(goal_is_produced)
    }

    /// Where a basic category is first written in a declaration, or in a `cat` that it uses.
    fn spot(
        &self,
        user: &User<'a>,
        node: &Node,
        is_it: &impl Fn(Category) -> bool,
        meter: &mut Meter,
    ) -> Result<Span, Limit> {
        let mut spot = None;
        self.walk(user, node, meter, &mut |written, node| {
            if matches!(node, Node::Atom(atom) if is_it(self.supply.atoms[*atom].category)) {
                spot.get_or_insert(written.span);
            }
        })?;
        Ok(spot.unwrap_or(user.span))
    }

    /// Visits the parts of a declaration as written, innermost first, each with its node.
    fn walk(
        &self,
        user: &User<'a>,
        mut node: &Node,
        meter: &mut Meter,
        visit: &mut impl FnMut(&'a tree::Category, &Node),
    ) -> Result<(), Limit> {
        for (position, written) in user.categories.iter().enumerate() {
            let own = match node {
                Node::Binary(Connective::Under, sides) if position + 1 < user.categories.len() => {
                    node = &sides[1];
                    &sides[0]
                }
                _ => node,
            };
            self.walk_part(written, own, &[], meter, visit)?;
        }
        Ok(())
    }

    fn walk_part(
        &self,
        written: &'a tree::Category,
        node: &Node,
        parameters: &[tree::Name],
        meter: &mut Meter,
        visit: &mut impl FnMut(&'a tree::Category, &Node),
    ) -> Result<(), Limit> {
        meter.spend(1)?;
        let (parts, nodes, parameters) = match (&written.form, node) {
            (CategoryForm::Named { name, .. }, _) if parameters.iter().any(|it| name.is(&it.text)) => {
                return Ok(());
            }
            (CategoryForm::Named { name, .. }, _) => {
                match self.definitions.get(&*name.text).filter(|_| !name.quoted) {
                    Some((parameters, body)) => {
                        (std::slice::from_ref(*body), std::slice::from_ref(node), *parameters)
                    }
                    None => (&[][..], &[][..], parameters),
                }
            }
            (CategoryForm::Binary(_, sides), Node::Binary(_, nodes)) => (&sides[..], &nodes[..], parameters),
            (CategoryForm::Choice(parts), Node::Choice(nodes)) => (&parts[..], &nodes[..], parameters),
            _ => return Ok(()),
        };
        for (part, node) in parts.iter().zip(nodes) {
            deep(|| self.walk_part(part, node, parameters, meter, visit))?;
        }
        visit(written, node);
        Ok(())
    }

    /// What a slip leaves without a user is not reported while the slip is.
    fn unusable(
        &mut self,
        users: &[User<'a>],
        nodes: &[Node],
        has_slip: bool,
        warnings: &mut Warnings,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        // By the place where it is written: whether any use of an alternative can be taken, and one that cannot.
        let mut alternatives: BTreeMap<Span, (bool, Option<usize>)> = BTreeMap::new();
        // A notation may write one rule out as many, which is of use if any of them is.
        let (mut dead, mut settled) = (Vec::new(), BTreeSet::new());
        for user in users {
            let node = &nodes[user.node];
            if !self.supply.is_met(node, None) {
                dead.push((user, self.culprit(node)));
                continue;
            }
            settled.insert((user.span.source, user.span.start));
            self.walk(user, node, meter, &mut |written, node| {
                // Within an alternative that is dead as a whole, there is nothing more to say.
                if let (CategoryForm::Choice(parts), Node::Choice(nodes), true) =
                    (&written.form, node, self.supply.is_met(node, None))
                {
                    for (part, node) in parts.iter().zip(nodes) {
                        let (is_live, culprit) = alternatives.entry(part.span).or_default();
                        *is_live |= self.supply.is_met(node, None);
                        *culprit = culprit.or_else(|| self.culprit(node));
                    }
                }
            })?;
        }
        dead.retain(|(user, _)| settled.insert((user.span.source, user.span.start)));
        for (user, culprit) in dead.into_iter().take(WARNINGS + 1) {
            if culprit.is_some_and(|atom| is_made_up(self.grammar, self.supply.atoms[atom].category)) {
                continue;
            }
            let Some(atom) = culprit.filter(|atom| !has_slip || self.is_own_fault(*atom)) else { continue };
            let message = format!("no proof can use this {}: {}", user.noun, self.trouble(atom, meter)?);
            warnings.add(Kind::Unusable, user.span, message);
        }
        for (span, (is_live, culprit)) in alternatives {
            if let Some(atom) = culprit.filter(|atom| !is_live && (!has_slip || self.is_own_fault(*atom))) {
                let message = format!("this alternative can never be taken: {}", self.trouble(atom, meter)?);
                warnings.add(Kind::DeadAlternative, span, message);
            }
        }
        Ok(())
    }

    /// Whether no partner for an atom is written anywhere.
    fn is_own_fault(&self, atom: usize) -> bool {
        let atom = &self.supply.atoms[atom];
        !self.mentioned[usize::from(!atom.is_needed)].contains(&atom.category)
    }

    /// An atom that keeps a node from being met: a stray name before all, then one that is needed.
    fn culprit(&self, node: &Node) -> Option<usize> {
        deep(|| match node {
            _ if self.supply.is_met(node, None) => None,
            Node::Atom(atom) => Some(*atom),
            Node::Binary(_, sides) => self.worst(&sides[..]),
            Node::Choice(alternatives) => self.worst(alternatives),
        })
    }

    fn worst(&self, nodes: &[Node]) -> Option<usize> {
        let culprits = nodes.iter().filter_map(|node| self.culprit(node));
        culprits.min_by_key(|atom| (!self.is_own_fault(*atom), !self.supply.atoms[*atom].is_needed))
    }

    fn obstacle(&mut self, node: &Node, meter: &mut Meter) -> Result<String, Limit> {
        self.culprit(node).map_or(Ok(String::new()), |atom| self.trouble(atom, meter))
    }

    fn trouble(&mut self, atom: usize, meter: &mut Meter) -> Result<String, Limit> {
        let (category, is_needed) = (self.supply.atoms[atom].category, self.supply.atoms[atom].is_needed);
        meter.spend(8 * self.supply.atoms.len())?;
        let name = self.name(category);
        if self.is_own_fault(atom) {
            return Ok(format!("`{name}` is produced but never needed{}", self.hint(category, is_needed)));
        }
        let mut has_partner = false;
        for other in 0..self.supply.atoms.len() {
            let it = &self.supply.atoms[other];
            if !has_partner && it.category == category && it.is_needed != is_needed {
                has_partner = self.supply.agree(atom, other, meter)?;
            }
        }
        let shown = self.supply.show(atom);
        Ok(match (is_needed, has_partner) {
            (true, false) => format!("it needs `{shown}`, and no `{name}` has features that agree"),
            (false, false) => format!("it yields `{shown}`, and nothing takes `{name}` with those features"),
            (true, true) => {
                format!("it needs `{shown}`, and whatever yields that needs something that cannot be built")
            }
            (false, true) => {
                format!("it yields `{shown}`, and nothing that takes that can be part of a proof")
            }
        })
    }
}
