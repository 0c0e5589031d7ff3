//! Categories that are needed but never produced, and entries, rules and alternatives of a
//! category that no proof can use.

use std::collections::{BTreeMap, BTreeSet};

use super::declarations::start_of;
use super::sites::{Role, Site, Sites};
use super::supply::{Node, Supply};
use super::warnings::{Kind, WARNINGS, Warnings, hint};
use crate::analysis::is_made_up;
use crate::base::budget::{Limit, Meter, deep};
use crate::base::sort::CollectOrdered;
use crate::base::text::{Span, nearest};
use crate::category::{Category, Shape};
use crate::grammar::{Tables, Texts};
use crate::syntax::tree::CategoryForm;

struct Usage<'a> {
    grammar: &'a Tables,
    sites: &'a Sites<'a>,
    supply: Supply<'a>,
    /// The basic categories that are written where they are produced, and where they are needed.
    produced: BTreeSet<Category>,
    needed: BTreeSet<Category>,
    /// Whether some category is needed and never produced.
    has_unproduced: bool,
}

pub(super) fn check(
    grammar: &Tables,
    texts: &Texts,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<(), Limit> {
    let mut supply = Supply::new(grammar);
    // A file of sorts, classes or templates is for others to include.
    let Some(sites) = &Sites::new(grammar, texts, &mut supply, meter)? else {
        return Ok(());
    };
    let [produced, needed] = [false, true].map(|is_needed| {
        supply
            .atoms
            .iter()
            .filter(|atom| atom.is_needed == is_needed)
            .map(|atom| atom.category)
            .collect_ordered()
    });
    let mut usage = Usage {
        grammar,
        sites,
        supply,
        produced,
        needed,
        has_unproduced: false,
    };
    let goal_is_produced = usage.never_produced(warnings, meter)?;
    for category in &usage.produced {
        let may_go_unused = usage.name(*category).starts_with('_');
        usage.supply.presumed_met[category.index()] |= may_go_unused;
    }
    let goal = sites.node(&sites.goal);
    usage.supply.settle(sites.given(), goal, meter)?;
    if !usage.supply.is_supplied(goal) {
        let message = format!(
            "no sentence can be proved: {}",
            usage.obstacle(goal, meter)?
        );
        warnings.add(Kind::NeverProduced, sites.goal.span, message);
    } else if goal_is_produced {
        usage.unusable(warnings, meter)?;
        usage.dead_alternatives(warnings, meter)?;
    }
    Ok(())
}

impl<'a> Usage<'a> {
    fn name(&self, category: Category) -> String {
        match self.grammar.categories.shape(category) {
            Shape::Basic(name) => self.grammar.vocabulary.text(*name).into_owned(),
            _ => self.grammar.show(category),
        }
    }

    /// The categories of the atoms that are needed, for one that is produced, and the other way round.
    fn partners(&self, is_needed: bool) -> &BTreeSet<Category> {
        if is_needed {
            &self.produced
        } else {
            &self.needed
        }
    }

    /// A category with a like name that has what this one lacks.
    fn hint(&self, category: Category, is_needed: bool) -> String {
        hint(
            &self.name(category),
            self.partners(is_needed)
                .iter()
                .map(|other| self.name(*other)),
        )
    }

    /// Warns at the first use of each such category, and says whether the goal is free of them.
    fn never_produced(
        &mut self,
        warnings: &mut Warnings,
        meter: &mut Meter,
    ) -> Result<bool, Limit> {
        let sites = self.sites;
        let mut missing = &self.needed - &self.produced;
        let unwanted: Vec<String> = self
            .produced
            .difference(&self.needed)
            .map(|it| self.name(*it))
            .collect();
        let mut goal_is_produced = true;
        for site in [&sites.goal].into_iter().chain(&sites.declared) {
            let mut found = Vec::new();
            if !missing.is_empty() {
                sites
                    .node(site)
                    .atoms(&mut |atom| found.push(self.supply.atoms[atom].category));
            }
            meter.spend(found.len())?;
            for category in found
                .into_iter()
                .filter(|category| missing.remove(category))
            {
                meter.spend(8 * self.produced.len())?;
                let name = self.name(category);
                let advice = match nearest(&name, unwanted.iter(), 1).pop() {
                    Some(other) => format!("; `{other}` is produced but never needed"),
                    None => self.hint(category, true),
                };
                let role = if site.role == Role::Goal {
                    "the goal"
                } else {
                    "needed"
                };
                let message = format!("`{name}` is {role}, but nothing produces it{advice}");
                warnings.add(
                    Kind::NeverProduced,
                    self.first_use(site, category, meter)?,
                    message,
                );
                self.supply.presumed_met[category.index()] = true;
                self.has_unproduced = true;
                goal_is_produced &= site.role != Role::Goal;
            }
        }
        Ok(goal_is_produced)
    }

    /// Where a basic category is first written in a declaration, or in a `cat` that it uses.
    fn first_use(
        &self,
        site: &Site<'a>,
        category: Category,
        meter: &mut Meter,
    ) -> Result<Span, Limit> {
        let mut first = None;
        self.sites.walk(site, meter, &mut |written, node| {
            if matches!(node, Node::Atom(atom) if self.supply.atoms[*atom].category == category) {
                first.get_or_insert(written.span);
            }
        })?;
        Ok(first.unwrap_or(site.span))
    }

    /// Warns of the entries and rules that no proof can use.
    fn unusable(&mut self, warnings: &mut Warnings, meter: &mut Meter) -> Result<(), Limit> {
        let sites = self.sites;
        let (live, mut dead): (Vec<_>, Vec<_>) = sites
            .declared
            .iter()
            .partition(|site| self.supply.is_met(sites.node(site)));
        // A notation may write one rule out as many, which is of use if any of them is.
        let mut judged: rustc_hash::FxHashSet<_> =
            live.iter().map(|site| start_of(site.span)).collect();
        dead.retain(|site| judged.insert(start_of(site.span)));
        for site in dead.into_iter().take(WARNINGS + 1) {
            if let Some(atom) = self.unmet_atom(sites.node(site))
                && self.is_worth_a_warning(atom)
                && !is_made_up(self.grammar, self.supply.atoms[atom].category)
            {
                let noun = if site.role == Role::Rule {
                    "rule"
                } else {
                    "entry"
                };
                let message = format!(
                    "no proof can use this {noun}: {}",
                    self.why_unmet(atom, meter)?
                );
                warnings.add(Kind::Unusable, site.span, message);
            }
        }
        Ok(())
    }

    /// Warns of the alternatives that no proof can take, in entries and rules that are of use.
    fn dead_alternatives(
        &mut self,
        warnings: &mut Warnings,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        // By the place where it is written: whether any use of an alternative can be taken, and one that cannot.
        let mut alternatives: BTreeMap<Span, (bool, Option<usize>)> = BTreeMap::new();
        for site in self
            .sites
            .declared
            .iter()
            .filter(|site| self.supply.is_met(self.sites.node(site)))
        {
            self.sites.walk(site, meter, &mut |written, node| {
                // Within an alternative that is dead as a whole, there is nothing more to say.
                if let (CategoryForm::Choice(parts), Node::Choice(nodes)) = (&written.form, node)
                    && self.supply.is_met(node)
                {
                    for (part, node) in parts.iter().zip(nodes) {
                        let (is_live, unmet_atom) = alternatives.entry(part.span).or_default();
                        *is_live |= self.supply.is_met(node);
                        *unmet_atom = unmet_atom.or_else(|| self.unmet_atom(node));
                    }
                }
            })?;
        }
        for (span, (is_live, unmet_atom)) in alternatives {
            if let Some(atom) = unmet_atom.filter(|atom| !is_live && self.is_worth_a_warning(*atom))
            {
                let message = format!(
                    "this alternative can never be taken: {}",
                    self.why_unmet(atom, meter)?
                );
                warnings.add(Kind::DeadAlternative, span, message);
            }
        }
        Ok(())
    }

    /// What a slip leaves without a partner is not reported while the slip is.
    fn is_worth_a_warning(&self, atom: usize) -> bool {
        !self.has_unproduced || self.has_no_partner(atom)
    }

    /// Whether no partner for an atom is written anywhere.
    fn has_no_partner(&self, atom: usize) -> bool {
        let atom = &self.supply.atoms[atom];
        !self.partners(atom.is_needed).contains(&atom.category)
    }

    /// An atom that keeps a node from being met: a stray name before all, then one that is needed.
    fn unmet_atom(&self, node: &Node) -> Option<usize> {
        deep(|| match node {
            _ if self.supply.is_met(node) => None,
            Node::Atom(atom) => Some(*atom),
            Node::Compound(compound) => self.likeliest_unmet(compound.parts()),
            Node::Choice(alternatives) => self.likeliest_unmet(alternatives),
        })
    }

    fn likeliest_unmet(&self, nodes: &[Node]) -> Option<usize> {
        let culprits = nodes.iter().filter_map(|node| self.unmet_atom(node));
        culprits.min_by_key(|atom| {
            (
                !self.has_no_partner(*atom),
                !self.supply.atoms[*atom].is_needed,
            )
        })
    }

    fn obstacle(&mut self, node: &Node, meter: &mut Meter) -> Result<String, Limit> {
        self.unmet_atom(node)
            .map_or(Ok(String::new()), |atom| self.why_unmet(atom, meter))
    }

    /// Why an atom is not met, as a clause.
    fn why_unmet(&mut self, atom: usize, meter: &mut Meter) -> Result<String, Limit> {
        let category = self.supply.atoms[atom].category;
        let is_needed = self.supply.atoms[atom].is_needed;
        meter.spend(8 * self.supply.atoms.len())?;
        let name = self.name(category);
        if self.has_no_partner(atom) {
            return Ok(format!(
                "`{name}` is produced but never needed{}",
                self.hint(category, is_needed)
            ));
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
            (false, false) => {
                format!("it yields `{shown}`, and nothing takes `{name}` with those features")
            }
            (true, true) => {
                format!(
                    "it needs `{shown}`, and whatever yields that needs something that cannot be built"
                )
            }
            (false, true) => {
                format!("it yields `{shown}`, and nothing that takes that can be part of a proof")
            }
        })
    }
}
