//! Turns the declarations into tables, reporting every mistake that it meets.

use std::sync::Arc;

use smol_str::format_smolstr;

use super::categories::CategoryCompiler;
use super::formulas::{FormulaCompiler, Owner, OwnerKind, clause_parts};
use super::meanings::MeaningCompiler;
use super::names::Names;
use super::problems::{PROBLEMS, invalid, stopped};
use super::sorts;
use super::spelled::Spelled;
use crate::base::text::{Error, Problem, Source, Span};
use crate::category::Shape;
use crate::feature::Heap;
use crate::grammar::balance::Balances;
use crate::grammar::code::Body;
use crate::grammar::dependencies::Dependencies;
use crate::grammar::discontinuity::declared_gaps;
use crate::grammar::load::Texts;
use crate::grammar::rules::{Rule, Rules};
use crate::grammar::typography::Typography;
use crate::grammar::{Entry, Featured, Grammar, Lexeme, Lexemes, Shared, Tables, Words};
use crate::morphology::LexemeId;
use crate::syntax;
use crate::syntax::spelling::Head;
use crate::syntax::tree::{Category, Declaration, Name, SemanticDeclaration, Sense};

pub(in crate::grammar) fn sequent(source: Source, marks: syntax::Marks) -> Result<Grammar, Error> {
    let (antecedent, goal) = match syntax::sequent(&source, marks) {
        Ok(sequent) => sequent,
        Err(problem) => return Err(invalid(&[source], vec![problem])),
    };
    let entry = |(index, category): (usize, Category)| {
        let word = Name {
            text: format_smolstr!("w{}", index + 1),
            quoted: false,
            span: category.span,
        };
        Declaration::Entry {
            words: vec![word],
            category,
            sense: Sense::default(),
        }
    };
    let declarations = antecedent.into_iter().enumerate().map(entry).collect();
    let texts = Texts {
        sources: vec![source],
        declarations,
        starts: vec![(0, goal)],
        ..Texts::default()
    };
    tables(texts, Leaves::Assumptions)
}

/// What the entries declare.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaves {
    Words,
    /// Those of a sequent, which may have any category, and do not show their gaps.
    Assumptions,
}

struct Compiler<'a> {
    leaves: Leaves,
    heap: Heap,
    categories: CategoryCompiler<'a>,
    meanings: MeaningCompiler<'a>,
    lexemes: Vec<Lexeme>,
    entries: Vec<Entry>,
    rules: Vec<Rule>,
    spelled: Spelled<'a>,
    /// The entries and rules, in a grammar that has types or formulas.
    owners: Option<Vec<Owner<'a>>>,
}

pub(in crate::grammar) fn grammar(texts: Texts) -> Result<Grammar, Error> {
    tables(texts, Leaves::Words)
}

fn tables(texts: Texts, leaves: Leaves) -> Result<Grammar, Error> {
    let Texts {
        sources,
        mut declarations,
        starts,
        mut problems,
        meter,
    } = texts;
    let refusal =
        |problems| stopped(&sources, &meter).unwrap_or_else(|| invalid(&sources, problems));
    let has_exact_tokens =
        crate::grammar::exact::restore_words(&mut declarations, &sources, &mut problems);
    let Some(vocabulary) = sorts::vocabulary(&declarations, &mut problems) else {
        return Err(refusal(problems));
    };
    let names = Names::new(&declarations, &sources, &mut problems);
    let clauses = clause_parts(&declarations);
    let mut heap = Heap::new(vocabulary);
    let is_defined = |name: &str| names.categories.contains_key(name);
    let table = declared_gaps(
        &declarations,
        is_defined,
        &mut heap.vocabulary,
        &mut problems,
    );
    let mut compiler = Compiler {
        leaves,
        categories: CategoryCompiler::new(&names, &mut heap, &meter).of_phrases(table),
        meanings: MeaningCompiler::new(
            &names.templates,
            &mut heap.vocabulary,
            &meter,
            &mut problems,
        ),
        heap,
        lexemes: Vec::new(),
        entries: Vec::new(),
        rules: Vec::new(),
        spelled: Spelled::default(),
        owners: declarations.iter().any(has_types).then(Vec::new),
    };
    for declaration in &declarations {
        problems.extend(compiler.declare(declaration).err());
        if problems.len() >= PROBLEMS || compiler.categories.is_spent() {
            return Err(refusal(problems));
        }
    }
    let ranking = crate::grammar::ranking::Ranking::new(&declarations, &sources, &mut problems);
    let goal = compiler
        .goal(&starts, &sources)
        .map_err(|problem| problems.push(problem));
    let patterns = CategoryCompiler::new(&names, &mut compiler.heap, &meter);
    let dependencies =
        Dependencies::new(&declarations, patterns, &mut compiler.heap, &mut problems);
    let mut formulas = FormulaCompiler::new(&declarations, &sources, &meter, &mut problems);
    let vocabulary = &mut compiler.heap.vocabulary;
    let clauses = formulas.clauses(&clauses, &mut compiler.meanings, vocabulary);
    let owners = compiler.owners.take().unwrap_or_default();
    let semantics = formulas.finish(owners, clauses, (&compiler.categories.table, vocabulary));
    let Some(goal) = goal.ok().filter(|_| problems.is_empty()) else {
        return Err(refusal(problems));
    };

    let Compiler {
        heap,
        categories,
        meanings,
        lexemes,
        mut entries,
        rules,
        spelled,
        ..
    } = compiler;
    let has_gaps = |entry: &Entry| {
        categories
            .table
            .gaps(lexemes[entry.lexeme.index()].category.category)
            > 0
    };
    let words = Words::new(&entries, has_gaps, has_exact_tokens);
    let spelling = spelled.compile(&mut entries).map_err(refusal)?;
    let (mut categories, features) = categories.finish();
    let program = meanings.finish();
    let typography = Typography::new(&declarations);
    // The tree is larger than all the tables, which can now have its memory.
    drop(declarations);
    let rules = Rules::new(rules, &mut categories);
    let tables = Tables {
        balances: Balances::new(&categories, &rules.all),
        rules,
        states: Default::default(),
        words,
        spelling,
        typography,
        cases_variant: Default::default(),
        dependencies,
        has_exact_tokens,
        ranking,
        program,
        semantics,
        vocabulary: heap.vocabulary.settled(),
        sources,
        lexemes: Lexemes(lexemes),
        categories,
        features,
        entries,
        goal,
    };
    Ok(Grammar {
        tables: Shared(Arc::new(tables)),
    })
}

fn has_types(declaration: &Declaration) -> bool {
    match declaration {
        Declaration::Semantic(it) => matches!(**it, SemanticDeclaration::Type { .. }),
        Declaration::Rule { sense, .. } => sense.formula.is_some(),
        other => other.as_entry().is_some_and(|it| it.1.formula.is_some()),
    }
}

impl<'a> Compiler<'a> {
    fn declare(&mut self, declaration: &'a Declaration) -> Result<(), Problem> {
        match declaration {
            Declaration::Entry {
                words,
                category,
                sense,
            } => self.entry(words, category, sense),
            Declaration::Spelled {
                head,
                category,
                sense,
            } => {
                self.spelled
                    .heads
                    .push((head, LexemeId::new(self.lexemes.len())));
                self.entry(&[], category, sense)?;
                let owner = self.owners.as_mut().and_then(|owners| owners.last_mut());
                if let (Some(owner), Head::Morphemes(_, words)) = (owner, &**head) {
                    owner
                        .words
                        .extend(words.iter().map(|word| word.text.clone()));
                }
                Ok(())
            }
            Declaration::Spelling(declaration) => {
                self.spelled.declarations.push(declaration);
                Ok(())
            }
            Declaration::Rule {
                mother,
                daughters,
                sense,
            } => self.rule(mother, daughters, sense),
            Declaration::Cat {
                name, parameters, ..
            } if parameters.is_empty() => self.categories.check(name, &mut self.heap),
            _ => Ok(()),
        }
    }

    fn meaning(&mut self, sense: &'a Sense) -> Result<Option<Body>, Problem> {
        let Some(meaning) = &sense.meaning else {
            return Ok(None);
        };
        self.categories.keep_apart(meaning)?;
        self.meanings
            .body(meaning, &mut self.heap.vocabulary)
            .map(Some)
    }

    fn entry(
        &mut self,
        words: &[Name],
        category: &'a Category,
        sense: &'a Sense,
    ) -> Result<(), Problem> {
        if let Some(empty) = words.iter().find(|word| word.text.trim().is_empty()) {
            return Err(empty
                .span
                .problem("a word cannot be empty; a rule with one daughter is a silent word"));
        }
        let (parts, features) = self.categories.compile([category], &mut self.heap)?;
        let lexeme = LexemeId::new(self.lexemes.len());
        let meaning = self.meaning(sense)?;
        let featured = Featured {
            category: parts[0],
            features,
        };
        self.lexemes.push(Lexeme {
            category: featured,
            meaning,
            cost: sense.cost,
            span: category.span,
        });
        if let Some(owners) = &mut self.owners {
            owners.push(Owner {
                kind: OwnerKind::Lexeme,
                categories: parts.clone(),
                words: words.iter().map(|word| word.text.clone()).collect(),
                sense,
                span: category.span,
            });
        }
        if self.leaves == Leaves::Words && !self.categories.table.is_lambek(parts[0]) {
            let tests = self.categories.well_formedness(&self.heap);
            let checked = tests.entry(parts[0], !words.is_empty());
            checked.map_err(|message| category.span.problem(message))?;
            if self.categories.table.gaps(parts[0]) > 0 {
                return words.iter().try_for_each(|word| {
                    tests.word_with_gaps(word, parts[0], lexeme, &mut self.entries)
                });
            }
        }
        self.entries.extend(words.iter().map(|word| Entry {
            word: word.text.clone(),
            lexeme,
        }));
        Ok(())
    }

    fn rule(
        &mut self,
        written: &'a Category,
        daughters: &'a [Category],
        sense: &'a Sense,
    ) -> Result<(), Problem> {
        let span = written.span.to(daughters.last().unwrap_or(written).span);
        let (mut daughters, features) = self
            .categories
            .compile(daughters.iter().chain([written]), &mut self.heap)?;
        let mother = daughters.remove(daughters.len() - 1);
        let Shape::Basic(name) = *self.categories.table.shape(mother) else {
            return Err(written
                .span
                .problem("the mother of a rule must be a basic category"));
        };
        if daughters.len() > crate::base::budget::NESTING {
            return Err(span.limit(format!(
                "this is past the limit of {} daughters",
                crate::base::budget::NESTING
            )));
        }
        let checked = self
            .categories
            .well_formedness(&self.heap)
            .rule(mother, &daughters);
        checked.map_err(|message| span.problem(message))?;
        let meaning = self.meaning(sense)?;
        if let Some(owners) = &mut self.owners {
            owners.push(Owner {
                kind: OwnerKind::Rule,
                categories: daughters.iter().copied().chain([mother]).collect(),
                words: [self.heap.vocabulary.text(name).into()].into(),
                sense,
                span,
            });
        }
        let daughters = daughters.into_vec();
        self.rules.push(Rule {
            mother,
            name,
            daughters,
            features,
            meaning,
            cost: sense.cost,
            span,
        });
        Ok(())
    }

    /// The start category of the outermost file that has one.
    fn goal(
        &mut self,
        starts: &'a [(usize, Category)],
        sources: &[Source],
    ) -> Result<Featured, Problem> {
        let outermost = starts.iter().map(|(depth, _)| *depth).min();
        let mut goal: Option<(Featured, Span)> = None;
        for (_, start) in starts.iter().filter(|(depth, _)| Some(*depth) == outermost) {
            let (parts, features) = self.categories.compile([start], &mut self.heap)?;
            let (first, span) = *goal.get_or_insert((
                Featured {
                    category: parts[0],
                    features,
                },
                start.span,
            ));
            if (first.category, first.features) != (parts[0], features) {
                let place = sources[span.source as usize].place(span);
                return Err(start
                    .span
                    .problem(format!("another start category is declared at {place}")));
            }
        }
        goal.map_or_else(
            || self.categories.named("s", &mut self.heap),
            |(goal, _)| Ok(goal),
        )
    }
}
