//! Annotated entries and rules as plain ones. Each means `[c-structure: …, f-structure: …]`, with
//! a list of the values of its unpaired ⇑ and ⇓ if it has any.

use super::adoption::adopt;
use super::aliases::{Aliases, name_of};
use super::distance::{Empty, Reach, Variant};
use super::phrases::{Node, Phrase, Phrases};
use super::schemata::{Government, Steps};
use super::templates::Templates;
use super::write::At;
use crate::base::text::Problem;
use crate::grammar::extent::Extent;
use crate::syntax::notation::{Annotation, Arrow, Notation};
use crate::syntax::tree::{Category, CategoryForm, Declaration, Meaning, Sense};

const ATTRIBUTES: [&str; 3] = ["c-structure", "f-structure", "long-distance"];

struct Expander {
    aliases: Aliases,
    templates: Templates,
    government: Government,
    words: Vec<(Declaration, Node)>,
    empties: Vec<Empty>,
    phrases: Phrases,
    extent: Extent,
}

/// Mistakes that leave the rest to be written out go to `problems`.
pub(super) fn expand(
    mut notations: Vec<Notation>,
    mut extent: Extent,
    declarations: &mut Vec<Declaration>,
    problems: &mut Vec<Problem>,
) -> Result<(), Problem> {
    let aliases = Aliases::new(declarations);
    let templates = take_templates(&mut notations, problems);
    adopt(&mut notations, declarations, &aliases, &mut extent)?;
    let mut expander = Expander {
        aliases,
        templates,
        government: Government::default(),
        words: Vec::new(),
        empties: Vec::new(),
        phrases: Phrases::default(),
        extent,
    };
    for notation in notations {
        match expander.read(notation) {
            Err(problem) if expander.extent.is_spent() => return Err(problem),
            read => problems.extend(read.err()),
        }
    }

    let Expander {
        mut aliases,
        government,
        words,
        empties,
        phrases,
        mut extent,
        ..
    } = expander;
    for (empty, _) in &empties {
        problems.extend(leaf(empty, &mut Steps::new(&government)).err());
    }
    let reach = Reach::new(
        words.iter().map(|(_, node)| node),
        empties,
        &phrases.all,
        &mut extent,
    )?;
    let variants = reach.needed(&phrases.all, &mut extent)?;
    let at = At(words
        .first()
        .map(|(_, node)| node.category.span)
        .unwrap_or_default());
    let mut add = |written: Result<Declaration, Problem>, problems: &mut Vec<Problem>| {
        let Ok(declaration) = written.map_err(|problem| problems.push(problem)) else {
            return Ok(());
        };
        if let Declaration::Entry { sense, .. }
        | Declaration::Spelled { sense, .. }
        | Declaration::Rule { sense, .. } = &declaration
        {
            sense
                .meaning
                .iter()
                .try_for_each(|meaning| extent.add_meaning(meaning))?;
        }
        declarations.push(declaration);
        Ok(())
    };
    for (entry, node) in words {
        add(word(entry, &node, &government, &mut aliases), problems)?;
    }
    for (phrase, variants) in phrases.all.iter().zip(variants) {
        if variants.is_empty() {
            let message =
                "this rule can never apply: one of its ⇓ meets no ⇑, or it has too many ⇑";
            problems.push(phrase.mother.category.span.problem(message));
        }
        for variant in &variants {
            add(rule(phrase, variant, &government, &mut aliases), problems)?;
        }
    }
    declarations.append(&mut aliases.added);
    declare_attributes(at, declarations);
    Ok(())
}

fn take_templates(notations: &mut Vec<Notation>, problems: &mut Vec<Problem>) -> Templates {
    let mut templates = Templates::default();
    for template in
        notations.extract_if(.., |notation| matches!(notation, Notation::Template { .. }))
    {
        if let Notation::Template {
            name,
            parameters,
            annotations,
        } = template
        {
            problems.extend(templates.define(&name, parameters, annotations).err());
        }
    }
    templates
}

/// A grammar that declares any attribute must declare those that the notation adds.
fn declare_attributes(at: At, declarations: &mut Vec<Declaration>) {
    if declarations.iter().any(
        |found| matches!(found, Declaration::Sort { attributes, .. } if !attributes.is_empty()),
    ) {
        let attributes = ATTRIBUTES
            .map(|label| (at.bare(label), at.bare("_")))
            .into();
        declarations.push(Declaration::Sort {
            sorts: vec![at.bare("constituent")],
            parents: Vec::new(),
            attributes,
        });
    }
}

impl Expander {
    fn annotations(&mut self, written: &[Annotation]) -> Result<Vec<Annotation>, Problem> {
        let annotations = self.templates.expand(written, &mut self.extent)?;
        annotations
            .iter()
            .for_each(|annotation| self.government.learn(annotation));
        Ok(annotations)
    }

    /// The node of an entry, an empty category or a mother.
    fn node(&mut self, category: &Category, written: &[Annotation]) -> Result<Node, Problem> {
        let annotations = self.annotations(written)?;
        let node = Node::new(category, &annotations, &self.aliases)?;
        match node {
            Node { basic: None, .. } => Err(category
                .span
                .problem("a node of a c-structure has one basic category")),
            Node { bounding: true, .. } => {
                Err(category.span.problem("only a daughter can be `bounding`"))
            }
            _ => Ok(node),
        }
    }

    fn read(&mut self, notation: Notation) -> Result<(), Problem> {
        match notation {
            Notation::Entry(mut entry, annotations) => {
                let Some((category, _)) = entry.as_entry_mut() else {
                    return Ok(());
                };
                let node = self.node(category, &annotations)?;
                self.words.push((entry, node));
            }
            Notation::Empty {
                category,
                annotations,
                cost,
            } => {
                if !matches!(&category.form, CategoryForm::Named { name, features: None, .. } if self.aliases.basic(&category).as_ref() == Some(&name.text))
                {
                    return Err(category
                        .span
                        .problem("an empty node has a basic category without features"));
                }
                let node = self.node(&category, &annotations)?;
                self.empties.push((node, cost));
            }
            Notation::Rule {
                mother,
                mut daughters,
                cost,
            } => {
                for daughter in &mut daughters {
                    daughter.annotations = self.annotations(&daughter.annotations)?;
                }
                let mother = self.node(&mother, &[])?;
                self.phrases
                    .add(mother, &daughters, cost, &self.aliases, &mut self.extent)?;
            }
            Notation::Governable(names) => self
                .government
                .functions
                .extend(names.into_iter().map(|name| name.text)),
            _ => {}
        }
        Ok(())
    }
}

/// The parts of a constituent's meaning.
struct Constituent {
    tree: Meaning,
    functional: Meaning,
    ends: Vec<Meaning>,
}

impl Constituent {
    fn written(&self, at: At) -> Meaning {
        let ends = (!self.ends.is_empty()).then(|| at.list(self.ends.clone()));
        let values = [self.tree.clone(), self.functional.clone()]
            .into_iter()
            .chain(ends);
        at.structure(
            ATTRIBUTES
                .map(|label| at.label(label))
                .into_iter()
                .zip(values),
        )
    }
}

/// The node's label in the c-structure.
fn label(node: &Node) -> Meaning {
    At(node.category.span).symbol(name_of(&node.category).map_or("", |name| &name.text))
}

/// A node without daughters. Its tree is still to be applied to what it dominates.
fn leaf(node: &Node, steps: &mut Steps<'_>) -> Result<Constituent, Problem> {
    let arrows = [Arrow::Up].into_iter().chain(node.ends.arrows());
    let arrows: Vec<_> = arrows
        .map(|arrow| (arrow, steps.fresh(node.category.span)))
        .collect();
    steps.add(&node.annotations, &arrows)?;
    let mut ends: Vec<Meaning> = arrows.into_iter().map(|(_, value)| value).collect();
    Ok(Constituent {
        tree: label(node),
        functional: ends.remove(0),
        ends,
    })
}

fn word(
    mut entry: Declaration,
    node: &Node,
    government: &Government,
    aliases: &mut Aliases,
) -> Result<Declaration, Problem> {
    let at = At(node.category.span);
    let mut steps = Steps::new(government);
    let mut word = leaf(node, &mut steps)?;
    word.tree = at.apply(word.tree, [at.name("$word")]);
    if let Some((category, sense)) = entry.as_entry_mut() {
        *category = aliases.mark(category, &node.ends.mark());
        sense.meaning = Some(at.sequence(steps.steps, word.written(at)));
    }
    Ok(entry)
}

fn rule(
    phrase: &Phrase,
    variant: &Variant<'_>,
    government: &Government,
    aliases: &mut Aliases,
) -> Result<Declaration, Problem> {
    let at = At(phrase.mother.category.span);
    let mut steps = Steps::new(government);
    let up = steps.fresh(at.0);
    let before = steps.fresh(at.0);
    // A run's tree is a function that adds its members to the tree of the real mother.
    let mut tree = if phrase.mother.is_run {
        before.clone()
    } else {
        label(&phrase.mother)
    };
    let mut daughters = Vec::new();
    let mut patterns = Vec::new();
    let mut cost = phrase.cost;
    let (mut ends, mut annotated): (Vec<Vec<Meaning>>, Vec<_>) = Default::default();
    for (node, filling) in phrase.daughters.iter().zip(&variant.fillings) {
        let daughter = if let Some((empty, price)) = filling.empty {
            cost = cost.saturating_add(*price);
            let empty = leaf(empty, &mut steps)?;
            Constituent {
                tree: at.apply(empty.tree, [at.symbol("∅")]),
                ..empty
            }
        } else {
            let ends = filling.ends.arrows().map(|_| steps.fresh(at.0)).collect();
            let daughter = Constituent {
                tree: steps.fresh(at.0),
                functional: steps.fresh(at.0),
                ends,
            };
            patterns.push(daughter.written(at));
            daughters.push(aliases.mark(&node.category, &filling.ends.mark()));
            daughter
        };
        tree = if node.is_run {
            at.apply(daughter.tree, [tree])
        } else {
            at.apply(tree, [daughter.tree])
        };
        let mut arrows: Vec<_> = node
            .ends
            .arrows()
            .map(|arrow| (arrow, steps.fresh(at.0)))
            .collect();
        ends.push(
            daughter
                .ends
                .into_iter()
                .chain(arrows.iter().map(|(_, value)| value.clone()))
                .collect(),
        );
        arrows.extend([(Arrow::Up, up.clone()), (Arrow::Down, daughter.functional)]);
        annotated.push((&node.annotations, arrows));
    }
    let end = |(daughter, place): (usize, usize)| ends[daughter][place].clone();
    variant
        .pairs
        .iter()
        .for_each(|[controller, gap]| steps.unify(end(*controller), end(*gap), at.0));
    annotated
        .iter()
        .try_for_each(|(annotations, arrows)| steps.add(annotations, arrows))?;
    if phrase.mother.is_run {
        tree = at.function(vec![before], tree);
    }
    let mother = Constituent {
        tree,
        functional: up,
        ends: variant.unpaired.iter().copied().map(end).collect(),
    };
    let meaning = Some(at.function(patterns, at.sequence(steps.steps, mother.written(at))));
    let mother = aliases.mark(&phrase.mother.category, &variant.ends.mark());
    Ok(Declaration::Rule {
        mother,
        daughters,
        sense: Sense {
            meaning,
            cost,
            ..Sense::default()
        },
    })
}
