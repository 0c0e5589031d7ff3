//! The `depend` declarations. Their categories are patterns, kept apart from those that the
//! prover sees, so that they change no proof.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::Tables;
use super::compile::categories::CategoryCompiler;
use crate::base::budget::deep;
use crate::base::sort::StableSort;
use crate::base::text::Problem;
use crate::category::{Categories, Category, Kind, Shape};
use crate::feature::{Graph, Heap, Symbol};
use crate::morphology::LexemeId;
use crate::syntax::depend::{Depend, Relation};
use crate::syntax::tree::Declaration;

pub(crate) struct Pattern {
    /// If there are none, it is for every word.
    pub(crate) words: FxHashSet<SmolStr>,
    /// The daughters of a rule, if it is for one, and then the category.
    pub(crate) categories: Vec<Category>,
    /// An index into [`Dependencies::features`].
    pub(crate) features: u32,
    pub(crate) tag: Option<SmolStr>,
    pub(crate) relations: Vec<Relation>,
    pub(crate) phrase_relation: Option<Relation>,
}

pub(crate) struct Dependencies {
    /// The most specific first.
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) categories: Categories,
    pub(crate) features: Vec<Graph>,
    /// The name `_`, which matches any category.
    pub(crate) wildcard: Symbol,
    suffixes: OnceLock<FxHashSet<LexemeId>>,
}

impl Dependencies {
    pub(super) fn new<'a>(
        declarations: &'a [Declaration],
        mut compiler: CategoryCompiler<'a>,
        heap: &mut Heap,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut written = Vec::new();
        for declaration in declarations {
            let Declaration::Depend(depend) = declaration else {
                continue;
            };
            match compiler.compile(&depend.categories, heap) {
                Ok((categories, features)) => {
                    written.push((depend, categories.into_vec(), features))
                }
                Err(problem) => problems.push(problem),
            }
        }
        let (categories, features) = compiler.finish();
        let wildcard = if written.is_empty() {
            Symbol::TOP
        } else {
            heap.vocabulary.intern("_")
        };
        let mut all = Dependencies {
            patterns: Vec::new(),
            categories,
            features,
            wildcard,
            suffixes: OnceLock::new(),
        };
        written.stable_sort_by_cached_key(|(depend, categories, features)| {
            let wildcards: usize = categories
                .iter()
                .map(|category| all.wildcards(*category))
                .sum();
            (
                depend.words.is_empty(),
                wildcards,
                Reverse(all.features[*features as usize].bytes()),
            )
        });
        for (depend, categories, features) in written {
            problems.extend(
                all.mistake(depend, &categories)
                    .map(|message| depend.span.problem(message)),
            );
            all.patterns.push(Pattern {
                words: depend.words.iter().map(|word| word.text.clone()).collect(),
                categories,
                features,
                tag: depend.tag.as_ref().map(|tag| tag.text.clone()),
                relations: depend.relations.clone(),
                phrase_relation: depend.phrase_relation.clone(),
            });
        }
        all
    }

    fn mistake(&self, depend: &Depend, categories: &[Category]) -> Option<String> {
        let given = depend.relations.len();
        let heads = depend.relations.iter().filter(|relation| relation.is_head);
        let bare = heads
            .clone()
            .filter(|relation| relation.is_head_daughter())
            .count();
        let is_pair = matches!(self.categories.shape(categories[0]), Shape::Compound(compound) if matches!(compound.kind(), Kind::Pair(..)));
        let daughters = match categories.len() - 1 {
            0 if is_pair && bare > 0 => 2,
            daughters => daughters,
        };
        if daughters > 0 {
            let is_right =
                given == daughters && heads.count() == 1 && bare == 1 && depend.tag.is_none();
            let message = "a rule has no tag, and in brackets `^` for its head daughter and a relation for each other";
            return (!is_right).then(|| message.to_owned());
        }
        match self.arguments(categories[0]) {
            _ if bare > 0 => {
                Some("after `^`, name the old head's relation, or write `^_`".to_owned())
            }
            most if given > most => Some(format!(
                "this gives {given} relation(s) for {most} argument(s)"
            )),
            _ => None,
        }
    }

    fn wildcards(&self, category: Category) -> usize {
        let inside = |part: &Category| deep(|| self.wildcards(*part));
        match self.categories.shape(category) {
            Shape::Basic(name) => usize::from(*name == self.wildcard),
            Shape::Compound(compound) => compound.parts().iter().map(inside).sum(),
            Shape::Choice(alternatives) => alternatives.iter().map(inside).max().unwrap_or(0),
        }
    }

    /// The most arguments that a word of this category can take.
    fn arguments(&self, category: Category) -> usize {
        deep(|| match self.categories.shape(category) {
            Shape::Basic(name) if *name == self.wildcard => usize::MAX,
            Shape::Basic(_) => 0,
            Shape::Compound(compound) => match compound.kind() {
                Kind::Function { result, argument } => self
                    .arguments(*result)
                    .saturating_add(self.factors(*argument)),
                Kind::Pair(..) => 0,
                Kind::Transparent(only) => self.arguments(*only),
            },
            Shape::Choice(alternatives) => alternatives
                .iter()
                .map(|one| self.arguments(*one))
                .max()
                .unwrap_or(0),
        })
    }

    fn factors(&self, category: Category) -> usize {
        deep(|| match self.categories.shape(category) {
            Shape::Compound(compound) => match compound.kind() {
                Kind::Function { .. } => 1,
                Kind::Pair(left, right) => self.factors(*left) + self.factors(*right),
                Kind::Transparent(only) => self.factors(*only),
            },
            Shape::Choice(alternatives) => alternatives
                .iter()
                .map(|one| self.factors(*one))
                .max()
                .unwrap_or(0),
            Shape::Basic(_) => 1,
        })
    }
}

impl Tables {
    /// Whether a lexeme may be written in one word with the morpheme before it.
    pub(crate) fn is_suffix(&self, lexeme: LexemeId) -> bool {
        self.dependencies
            .suffixes
            .get_or_init(|| self.spelling.suffixes().collect())
            .contains(&lexeme)
    }
}
