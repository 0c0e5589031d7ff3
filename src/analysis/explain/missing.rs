//! What is missing from a sentence: placeholders of many categories are put between two of its words at
//! once, and the prover says which it can use.

use rustc_hash::FxHashSet;

use super::answer::{Change, MissingPhrase, Origin, Repair};
use super::editor::Editor;
use super::effort::Effort;
use super::locator::Locator;
use super::pieces::sizes;
use crate::analysis::is_made_up;
use crate::base::budget::{Limit, Meter};
use crate::base::sort::StableSort;
use crate::category::{Category, Kind, Shape};
use crate::grammar::Tables;
use crate::lattice::{Edge, Lattice, Link, Vertex};
use crate::prover::{Step, Tree, near_proofs};

/// How many categories are tried, the simplest first.
const CATEGORIES: usize = 32;
/// How many listed words are tried as an example.
const EXAMPLES: usize = 6;

/// A placeholder with which the sentence has a proof.
struct Filling {
    /// That of the cheapest such proof.
    cost: u64,
    category: Category,
    taker: Option<Origin>,
}

/// A missing argument of one of the sentence's words, or a missing daughter of a rule.
pub(super) fn argument(editor: &mut Editor<'_>, effort: &mut Effort) -> Option<Repair> {
    let Locator {
        grammar, lattice, ..
    } = *editor.locator;
    let words = lattice
        .edges
        .iter()
        .map(|edge| grammar.lexemes.category(edge.lexeme).category);
    let mut wanted = Vec::new();
    let own = results(grammar, words, |argument| wanted.push(argument));
    let joins = |daughters: &&Vec<Category>| {
        daughters.len() > 1 && daughters.iter().any(|one| own.contains(one))
    };
    wanted.extend(
        grammar
            .rules
            .all
            .iter()
            .map(|rule| &rule.daughters)
            .filter(joins)
            .flatten(),
    );
    insertion(editor, wanted, effort, 3)
}

/// A missing word or phrase that would take some of the sentence's words as its arguments.
pub(super) fn function(editor: &mut Editor<'_>, effort: &mut Effort) -> Option<Repair> {
    let grammar = editor.locator.grammar;
    let listed = grammar
        .lexemes
        .all()
        .iter()
        .map(|lexeme| lexeme.category.category);
    let mut categories = Vec::from_iter(results(grammar, listed, drop));
    categories.extend(grammar.rules.all.iter().map(|rule| rule.mother));
    insertion(editor, categories, effort, 1)
}

/// All that some categories yield as they take their arguments, which are passed to `take`.
fn results(
    grammar: &Tables,
    categories: impl Iterator<Item = Category>,
    mut take: impl FnMut(Category),
) -> FxHashSet<Category> {
    let mut agenda = Vec::from_iter(categories);
    let mut seen = FxHashSet::default();
    while let Some(category) = agenda.pop() {
        match grammar.categories.shape(category) {
            _ if !seen.insert(category) => {}
            Shape::Basic(_) => {}
            Shape::Compound(compound) => match compound.kind() {
                Kind::Function { result, argument } => {
                    agenda.push(*result);
                    take(*argument);
                }
                Kind::Pair(..) => {}
                Kind::Transparent(only) => agenda.push(*only),
            },
            Shape::Choice(alternatives) => agenda.extend(alternatives),
        }
    }
    seen
}

/// The placeholders to try for some categories, in groups that are tried at once, the simplest first.
fn candidates(grammar: &Tables, mut agenda: Vec<Category>) -> Vec<Vec<Category>> {
    let mut categories = Vec::new();
    let mut seen = FxHashSet::default();
    while let Some(category) = agenda.pop() {
        match grammar.categories.shape(category) {
            _ if !seen.insert(category) => {}
            Shape::Choice(alternatives) => agenda.extend(alternatives),
            Shape::Basic(_) | Shape::Compound(_) => categories.push(category),
        }
    }
    let sizes = sizes(grammar);
    let mut demand = vec![0_u32; grammar.categories.len()];
    let listed = grammar
        .lexemes
        .all()
        .iter()
        .map(|lexeme| lexeme.category.category);
    results(grammar, listed, |wanted| demand[wanted.index()] += 1);
    categories.stable_sort_by_key(|it| {
        (
            sizes[it.index()],
            std::cmp::Reverse(demand[it.index()]),
            *it,
        )
    });
    let categories: Vec<Category> = categories
        .into_iter()
        .filter(|it| !is_made_up(grammar, *it))
        .take(CATEGORIES)
        .collect();
    // What the grammar asks for most is the likeliest to be missing, so it goes first, alone.
    let groups =
        categories.chunk_by(|a, b| sizes[a.index()] == sizes[b.index()] && *a != categories[0]);
    groups.map(Vec::from).collect()
}

/// The cheapest placeholder of the first group that has one which works, at any place between the words.
fn insertion(
    editor: &mut Editor<'_>,
    categories: Vec<Category>,
    effort: &mut Effort,
    share: u64,
) -> Option<Repair> {
    let locator = editor.locator;
    let count = editor.tokens.len();
    let mut best: Option<(usize, Filling)> = None;
    effort.spend(share, |meter| {
        for group in candidates(locator.grammar, categories) {
            for place in (0..=count).rev() {
                let vertex = editor
                    .tokens
                    .get(place)
                    .map_or(locator.lattice.end(), |token| token.from);
                let Some(filling) = fill(locator, vertex, &group, meter)? else {
                    continue;
                };
                if best
                    .as_ref()
                    .is_none_or(|(_, known)| filling.cost < known.cost)
                {
                    best = Some((place, filling));
                }
            }
            if best.is_some() {
                break;
            }
        }
        Ok(())
    });
    let (
        place,
        Filling {
            category, taker, ..
        },
    ) = best?;
    let example = effort
        .spend(4, |meter| example(editor, place, category, meter))
        .flatten();
    let (example, sentence) = example.unzip();
    let neighbours = [
        place.checked_sub(1),
        Some(place).filter(|place| *place < count),
    ];
    let neighbours = neighbours.map(|token| token.map(|token| editor.mention(token..token + 1)));
    let at = neighbours[0].as_ref().map_or(0, |word| word.span.end);
    let missing = MissingPhrase {
        category: locator.grammar.show(category),
        at,
        neighbours,
        taker,
        example,
    };
    Some(Repair {
        change: Change::Insert(Box::new(missing)),
        sentence,
    })
}

/// The lattice with a further place at a vertex, which any one of the placeholders may take.
fn with_placeholders(
    locator: &Locator<'_>,
    vertex: Vertex,
    placeholders: &[Category],
) -> Result<Lattice, Limit> {
    let Locator {
        grammar, lattice, ..
    } = locator;
    let at = usize::from(vertex);
    let moved = |edge: &Edge| Link {
        from: usize::from(edge.from) + usize::from(edge.from >= vertex),
        to: usize::from(edge.to) + usize::from(edge.to > vertex),
        lexeme: edge.lexeme,
        word: edge.word.clone(),
        span: edge.span.clone(),
    };
    let offset = lattice.span(0, vertex).end;
    let placeholder = |category: &Category| Link {
        from: at,
        to: at + 1,
        lexeme: grammar.lexemes.placeholder(*category),
        word: "".into(),
        span: offset..offset,
    };
    let links = lattice
        .edges
        .iter()
        .map(moved)
        .chain(placeholders.iter().map(placeholder))
        .collect();
    Lattice::join(&lattice.text, links, usize::from(lattice.end()) + 1)
}

/// The one of some placeholders at a vertex that gives the cheapest proof.
fn fill(
    locator: &Locator<'_>,
    vertex: Vertex,
    placeholders: &[Category],
    meter: &mut Meter,
) -> Result<Option<Filling>, Limit> {
    let grammar = locator.grammar;
    let lattice = with_placeholders(locator, vertex, placeholders)?;
    let forest = match near_proofs(grammar, &lattice, 0, meter) {
        Ok(Some(forest)) => forest,
        Ok(None) | Err(Limit::Cycle) => return Ok(None),
        Err(limit) => return Err(limit),
    };
    let Some((cost, tree)) = Tree::cheapest(grammar, &lattice, &forest, 1, meter)?.pop() else {
        return Ok(None);
    };
    let locator = Locator::new(grammar, &lattice);
    let placeholder = (0..=tree.root()).find_map(|visit| {
        let lexeme = locator.edge(&tree, visit)?.lexeme;
        let category = grammar.lexemes.category(lexeme).category;
        grammar
            .lexemes
            .is_placeholder(lexeme)
            .then_some((visit, category))
    });
    Ok(placeholder.map(|(visit, category)| Filling {
        cost,
        category,
        taker: taker(&locator, &tree, visit),
    }))
}

/// The word that takes as its argument a phrase which has no word but the placeholder.
fn taker(locator: &Locator<'_>, tree: &Tree, placeholder: usize) -> Option<Origin> {
    let extent = |visit: usize| (tree.visits[visit].from, tree.visits[visit].to);
    let mut applications = (placeholder..=tree.root()).filter_map(|visit| tree.application(visit));
    let [function, _] = applications.find(|[function, argument]| {
        extent(*argument) == extent(placeholder)
            && matches!(tree.visits[tree.head(*function)].step, Step::Word(_))
    })?;
    Some(locator.origin(tree, tree.head(function)))
}

/// A listed word of the category that does fill the placeholder, and the sentence with it.
fn example(
    editor: &mut Editor<'_>,
    place: usize,
    category: Category,
    meter: &mut Meter,
) -> Result<Option<(String, String)>, Limit> {
    let grammar = editor.locator.grammar;
    let mut seen = FxHashSet::default();
    let fitting = grammar.entries.iter().filter(|entry| {
        let own = grammar.lexemes.category(entry.lexeme);
        own.category == category && seen.insert(own.features)
    });
    for entry in fitting.take(EXAMPLES) {
        let sentence = editor.assemble(&[0..place, place..editor.tokens.len()], &entry.word);
        if editor.cost(&sentence, meter)?.is_some() {
            return Ok(Some((entry.word.to_string(), sentence)));
        }
    }
    Ok(None)
}
