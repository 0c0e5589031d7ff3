//! The places where categories are used: entries, rules and the goal, each tied to its text, so that
//! a warning can point at the very name or alternative that it is about.

use rustc_hash::FxHashMap;

use super::declarations::{Definitions, definitions, start_of, written_by_start};
use super::supply::{Node, Supply};
use crate::base::budget::{Limit, Meter, deep};
use crate::base::text::Span;

use crate::grammar::{Tables, Texts};
use crate::syntax::tree::{Category, CategoryForm, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Entry,
    Rule,
    Goal,
}

pub(super) struct Site<'a> {
    pub(super) role: Role,
    pub(super) span: Span,
    /// An index into the nodes, which declarations of one category share.
    node: usize,
    /// As written; for a rule, the daughters and then the mother.
    categories: Vec<&'a Category>,
}

pub(super) struct Sites<'a> {
    pub(super) goal: Site<'a>,
    /// The entries, then the rules.
    pub(super) declared: Vec<Site<'a>>,
    /// That of the goal is last.
    nodes: Vec<Node>,
    definitions: Definitions<'a>,
}

impl<'a> Sites<'a> {
    /// `None` if the grammar has neither entries nor rules.
    pub(super) fn new(
        grammar: &Tables,
        texts: &'a Texts,
        supply: &mut Supply<'_>,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Limit> {
        let mut written = written_by_start(texts);
        let mut site = |role, span, node| {
            let mut categories = written
                .remove(&start_of(span))
                .map_or(Vec::new(), |it| it.categories);
            if !categories.is_empty() {
                categories.rotate_left(1);
            }
            Site {
                role,
                span,
                node,
                categories,
            }
        };
        let mut nodes = Vec::new();
        let mut declared = Vec::new();
        let mut shared = FxHashMap::default();
        for lexeme in grammar.lexemes.all() {
            let node = *shared
                .entry((lexeme.category.category, lexeme.category.features))
                .or_insert(nodes.len());
            if node == nodes.len() {
                nodes.push(supply.featured(lexeme.category, false, meter)?);
            }
            declared.push(site(Role::Entry, lexeme.span, node));
        }
        for (number, rule) in grammar.rules.all.iter().enumerate() {
            declared.push(site(Role::Rule, rule.span, nodes.len()));
            nodes.push(supply.rule(number, meter)?);
        }
        let Some(first) = declared.first() else {
            return Ok(None);
        };
        let start = texts
            .starts
            .iter()
            .min_by_key(|(depth, _)| *depth)
            .map(|(_, start)| start);
        let span = start.map_or(first.span, |start| start.span);
        let goal = Site {
            role: Role::Goal,
            span,
            node: nodes.len(),
            categories: Vec::from_iter(start),
        };
        nodes.push(supply.featured(grammar.goal, true, meter)?);
        Ok(Some(Sites {
            goal,
            declared,
            nodes,
            definitions: definitions(texts),
        }))
    }

    pub(super) fn node(&self, site: &Site<'_>) -> &Node {
        &self.nodes[site.node]
    }

    /// The nodes of the entries and rules, each once.
    pub(super) fn given(&self) -> &[Node] {
        &self.nodes[..self.goal.node]
    }

    /// Visits the parts of a declaration as written, innermost first, each with its node.
    pub(super) fn walk(
        &self,
        site: &Site<'a>,
        meter: &mut Meter,
        visit: &mut impl FnMut(&'a Category, &Node),
    ) -> Result<(), Limit> {
        let mut node = self.node(site);
        for (position, written) in site.categories.iter().enumerate() {
            let own = match node {
                Node::Compound(rule) if position + 1 < site.categories.len() => {
                    node = &rule.parts()[1];
                    &rule.parts()[0]
                }
                _ => node,
            };
            self.walk_part(written, own, &[], meter, visit)?;
        }
        Ok(())
    }

    fn walk_part(
        &self,
        written: &'a Category,
        node: &Node,
        parameters: &[Name],
        meter: &mut Meter,
        visit: &mut impl FnMut(&'a Category, &Node),
    ) -> Result<(), Limit> {
        meter.spend(1)?;
        let (parts, nodes, parameters) = match (&written.form, node) {
            (CategoryForm::Named { name, .. }, _)
                if parameters.iter().any(|it| name.is(&it.text)) =>
            {
                return Ok(());
            }
            (CategoryForm::Named { name, .. }, _) => {
                match self.definitions.get(&*name.text).filter(|_| !name.quoted) {
                    Some((parameters, body)) => (
                        std::slice::from_ref(*body),
                        std::slice::from_ref(node),
                        *parameters,
                    ),
                    None => (&[][..], &[][..], parameters),
                }
            }
            (CategoryForm::Compound(written), Node::Compound(nodes)) => {
                (written.parts(), nodes.parts(), parameters)
            }
            (CategoryForm::Choice(parts), Node::Choice(nodes)) => {
                (&parts[..], &nodes[..], parameters)
            }
            _ => return Ok(()),
        };
        for (part, node) in parts.iter().zip(nodes) {
            deep(|| self.walk_part(part, node, parameters, meter, visit))?;
        }
        visit(written, node);
        Ok(())
    }
}
