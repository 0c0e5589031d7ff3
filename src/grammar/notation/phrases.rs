//! Turns a rule with optional, repeated and alternative daughters into rules without them.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::aliases::Aliases;
use super::ends::Ends;
use crate::base::text::{Problem, Span};
use crate::grammar::extent::Extent;
use crate::syntax::notation::{Annotation, Daughter, Statement};
use crate::syntax::tree::{Category, CategoryForm};

/// How many plain rules one annotated rule may stand for.
pub(super) const VARIANTS: usize = 10_000;

pub(super) fn too_many(span: Span) -> Problem {
    span.problem(format!(
        "written out, this is past the limit of {VARIANTS} rules"
    ))
}

/// A node of the c-structure, as an entry or a rule describes it.
pub(super) struct Node {
    pub(super) category: Category,
    /// The name of its category, if that is basic.
    pub(super) basic: Option<SmolStr>,
    pub(super) annotations: Vec<Annotation>,
    /// The ⇑ and ⇓ among its annotations.
    pub(super) ends: Ends,
    pub(super) bounding: bool,
    /// Whether it only gathers repeated daughters, and so is not shown in the c-structure.
    pub(super) is_run: bool,
}

impl Node {
    pub(super) fn new(
        category: &Category,
        annotations: &[Annotation],
        aliases: &Aliases,
    ) -> Result<Node, Problem> {
        Ok(Node {
            category: category.clone(),
            basic: aliases.basic(category),
            annotations: annotations.to_vec(),
            ends: Ends::of(annotations)?,
            bounding: annotations
                .iter()
                .any(|annotation| matches!(annotation.statement, Statement::Bounding)),
            is_run: false,
        })
    }
}

pub(super) struct Phrase {
    pub(super) mother: Rc<Node>,
    pub(super) daughters: Vec<Rc<Node>>,
    pub(super) cost: u32,
}

#[derive(Default)]
pub(super) struct Phrases {
    pub(super) all: Vec<Phrase>,
    /// The names of the runs so far, by their category and then by what they repeat.
    runs: FxHashMap<SmolStr, Vec<String>>,
}

impl Phrases {
    pub(super) fn add(
        &mut self,
        mother: Node,
        daughters: &[Daughter],
        cost: u32,
        aliases: &Aliases,
        extent: &mut Extent,
    ) -> Result<(), Problem> {
        if daughters.len() > crate::base::budget::NESTING {
            let message = format!(
                "this is past the limit of {} daughters",
                crate::base::budget::NESTING
            );
            return Err(mother.category.span.problem(message));
        }
        let mut rows: Vec<Vec<Rc<Node>>> = vec![Vec::new()];
        for daughter in daughters {
            let mut nodes: Vec<Option<Rc<Node>>> = Vec::new();
            let copies = aliases.alternatives(&daughter.category).len();
            extent.add(
                copies * 8 * daughter.annotations.len(),
                daughter.category.span,
            )?;
            if daughter.repeated {
                nodes.push(Some(self.run(daughter, aliases)?));
            } else {
                for category in aliases.alternatives(&daughter.category) {
                    nodes.push(Some(
                        Node::new(category, &daughter.annotations, aliases)?.into(),
                    ));
                }
            }
            if daughter.optional {
                nodes.push(None);
            }
            if rows.len() * nodes.len() > VARIANTS {
                return Err(too_many(mother.category.span));
            }
            extent.add(
                rows.len() * nodes.len() * rows[0].len() / 8,
                mother.category.span,
            )?;
            let longer = |row: &Vec<_>, node: &Option<_>| row.iter().chain(node).cloned().collect();
            rows = rows
                .iter()
                .flat_map(|row| nodes.iter().map(move |node| longer(row, node)))
                .collect();
        }
        let mother = Rc::new(mother);
        let rows = rows.into_iter().filter(|row| !row.is_empty());
        self.all.extend(rows.map(|daughters| Phrase {
            mother: mother.clone(),
            daughters,
            cost,
        }));
        Ok(())
    }

    /// A node for one or more of a daughter. It has the daughter's features, to share their variables.
    fn run(&mut self, daughter: &Daughter, aliases: &Aliases) -> Result<Rc<Node>, Problem> {
        let mut category = daughter.category.clone();
        let (name, has_features) = match &mut category.form {
            CategoryForm::Named {
                name,
                arguments,
                features,
            } if arguments.is_empty() => (name, features.is_some()),
            _ => {
                return Err(category
                    .span
                    .problem("to repeat this category, give it a name with `cat`"));
            }
        };
        // Runs of the same thing are one category, unless features might tell them apart.
        let mut key: String = daughter
            .annotations
            .iter()
            .map(|annotation| format!("{annotation},"))
            .collect();
        if has_features {
            key += &self.all.len().to_string();
        }
        let known = self.runs.entry(name.text.clone()).or_default();
        let found = known.iter().position(|other| *other == key);
        name.text = match found.unwrap_or(known.len()) {
            0 => format_smolstr!("{}…", name.text),
            number => format_smolstr!("{}…{}", name.text, number + 1),
        };
        let head = [Annotation::head(category.span)];
        let run = Rc::new(Node {
            is_run: true,
            ..Node::new(&category, &head, aliases)?
        });
        if found.is_none() {
            known.push(key);
            for category in aliases.alternatives(&daughter.category) {
                let one = Rc::new(Node::new(category, &daughter.annotations, aliases)?);
                let rows = [vec![one.clone()], vec![run.clone(), one]];
                self.all.extend(rows.map(|daughters| Phrase {
                    mother: run.clone(),
                    daughters,
                    cost: 0,
                }));
            }
        }
        Ok(run)
    }
}
