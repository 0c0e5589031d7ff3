//! Checks all the formulas of a grammar together, so that each constant has one type in them.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::clauses::{self, ClauseParts};
use super::meanings::MeaningCompiler;
use super::problems::PROBLEMS;
use super::senses::senses;
use super::types::{CategoryTypes, Untyped};
use crate::base::budget::{Budget, Meter, deep};
use crate::base::compile_meter::CompileMeter;
use crate::base::text::{Problem, Source, Span, shorten};
use crate::category::{Categories, Category};
use crate::feature::Vocabulary;
use crate::grammar::extent::Extent;
use crate::grammar::semantics::{
    Clause, FormulaSource, Instances, Lexicon, Semantics, WORD, hole_number, overloaded,
};
use crate::logic::{
    Definition, Draft, Expr, Form, Formula, Solution, Type, TypeError, TypeInference,
};
use crate::syntax::tree::{Declaration, SemanticDeclaration, Sense};

/// What a part of a formula takes once it is reduced, which can make it far larger.
const NORMAL_PART_BYTES: usize = 64;

/// An entry or a rule, as far as its formula is concerned.
pub(super) struct Owner<'a> {
    pub(super) kind: OwnerKind,
    /// An entry's category; a rule's daughters and then its mother.
    pub(super) categories: SmallVec<[Category; 4]>,
    /// What `$word` can stand for, as far as the grammar lists it.
    pub(super) words: SmallVec<[SmolStr; 1]>,
    pub(super) sense: &'a Sense,
    /// Where its categories are written.
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OwnerKind {
    Lexeme,
    Rule,
}

/// The formulas that `let` names.
pub(super) type Definitions<'a> = FxHashMap<&'a str, &'a Expr>;

pub(super) fn definitions(declarations: &[Declaration]) -> Definitions<'_> {
    let mut definitions = Definitions::default();
    for declaration in declarations.iter().filter_map(Declaration::as_semantic) {
        if let SemanticDeclaration::Let { name, formula } = declaration {
            definitions.entry(&name.text).or_insert(formula);
        }
    }
    definitions
}

/// What a name means in the formula of an entry or a rule.
pub(super) fn lexical_name<'a>(
    name: &str,
    definitions: &Definitions<'a>,
) -> Option<Definition<'a>> {
    match name {
        WORD => Some(Definition::AnyType(WORD.into())),
        _ => definitions.get(name).map(|body| Definition::Expr(body)),
    }
}

/// The functions and formulas of the `translate` declarations, in their order.
pub(super) fn clause_parts(declarations: &[Declaration]) -> Vec<ClauseParts> {
    let definitions = definitions(declarations);
    let is_defined = |name: &str| definitions.contains_key(name);
    let parts = |declaration: &SemanticDeclaration| match declaration {
        SemanticDeclaration::Translate {
            pattern,
            formula,
            splices,
        } => Some(clauses::parts(pattern, formula, splices, &is_defined)),
        _ => None,
    };
    let semantic = declarations.iter().filter_map(Declaration::as_semantic);
    semantic.filter_map(parts).collect()
}

pub(super) struct FormulaCompiler<'a, 'b> {
    declarations: Vec<&'a SemanticDeclaration>,
    sources: &'a [Source],
    definitions: Definitions<'a>,
    types: CategoryTypes<'a>,
    inference: TypeInference<'static>,
    extent: Extent,
    problems: &'b mut Vec<Problem>,
}

impl<'a, 'b> FormulaCompiler<'a, 'b> {
    pub(super) fn new(
        declarations: &'a [Declaration],
        sources: &'a [Source],
        meter: &CompileMeter,
        problems: &'b mut Vec<Problem>,
    ) -> Self {
        let semantic = declarations.iter().filter_map(Declaration::as_semantic);
        let mut compiler = FormulaCompiler {
            declarations: semantic.collect(),
            sources,
            definitions: definitions(declarations),
            types: CategoryTypes::new(declarations, sources, problems),
            inference: TypeInference::new(),
            extent: Extent::of_formulas(meter),
            problems,
        };
        compiler.declare_names();
        compiler
    }

    fn has_given_up(&self) -> bool {
        self.problems.len() >= PROBLEMS || self.extent.is_spent()
    }

    /// Reports a type error, with a further sentence if there is one.
    fn report(&mut self, error: TypeError, sequel: &str) {
        let mut message = error.message;
        if let Some(span) = error.earlier.filter(|span| *span != error.span) {
            let place = self.sources[span.source as usize].place(span);
            message += &format!("; the constant got its type at {place}");
        }
        self.problems.push(error.span.problem(message + sequel));
    }

    /// Takes in the `const` declarations, and checks each `let` on its own.
    fn declare_names(&mut self) {
        for declaration in self.declarations.clone() {
            match declaration {
                SemanticDeclaration::Const { constants, ty } => {
                    for name in constants {
                        if let Err(error) = self.inference.declare(&name.text, ty, name.span) {
                            self.report(error, "");
                        }
                    }
                }
                SemanticDeclaration::Let { name, formula } if !self.has_given_up() => {
                    let first = self.definitions[&*name.text].span;
                    if first != formula.span {
                        let place = self.sources[first.source as usize].place(first);
                        let message = format!("`{}` is already defined at {place}", name.text);
                        self.problems.push(name.span.problem(message));
                    }
                    let scope = |name: &str| lexical_name(name, &self.definitions);
                    let checked = TypeInference::new().check(formula, None, &scope);
                    self.accept(checked, formula.span, String::new);
                }
                _ => {}
            }
        }
    }

    /// Counts a formula that has passed, and reports one that has not.
    fn accept(
        &mut self,
        checked: Result<Draft, TypeError>,
        span: Span,
        sequel: impl FnOnce() -> String,
    ) -> Option<Draft> {
        match checked {
            Ok(draft) => {
                self.problems
                    .extend(self.extent.add(draft.size(), span).err());
                Some(draft)
            }
            Err(error) => {
                self.report(error, &sequel());
                None
            }
        }
    }

    pub(super) fn finish(
        mut self,
        owners: Vec<Owner<'a>>,
        clauses: Vec<Clause>,
        table: (&Categories, &Vocabulary),
    ) -> Semantics {
        let owners = &owners[..];
        let first_formula = owners.iter().find_map(|owner| owner.sense.formula.as_ref());
        let is_lexical = clauses.is_empty() && (first_formula.is_some() || !self.types.is_empty());
        if let (Some(formula), Some(clause)) = (first_formula, clauses.first()) {
            let place = self.sources[clause.span.source as usize].place(clause.span);
            self.problems.push(formula.span.problem(format!(
                "this grammar translates its meanings ({place}), so its entries and rules take no `:=`"
            )));
        }
        let mut drafts = Vec::new();
        if is_lexical {
            drafts = self.check_owners(owners, table);
            self = self.declare_words(owners, &drafts, table);
        }
        let axioms = self.check_axioms();
        let inference = std::mem::replace(&mut self.inference, TypeInference::new());
        let solution = inference.solve();
        let mut semantics = Semantics {
            axioms: self.axioms(&axioms, &solution),
            senses: senses(&self.declarations, self.problems).into(),
            ..Semantics::default()
        };
        if is_lexical {
            semantics.signature = solution.signature();
            semantics.source = FormulaSource::Lexicon(lexicon(owners, drafts, solution));
        } else {
            // A clause says too little about its constants for the rest to be taken for `e`.
            semantics.signature = solution.settled_signature();
            for axiom in &semantics.axioms {
                axiom.for_each_constant(&mut |name, ty| {
                    semantics.signature.insert(name.clone(), ty.clone());
                });
            }
        }
        if !clauses.is_empty() {
            semantics.source = FormulaSource::Translation(clauses);
        }
        let definitions = self.definitions.iter();
        semantics.definitions = definitions
            .map(|(name, formula)| ((*name).into(), (*formula).clone()))
            .collect();
        let count = if self.types.is_empty() {
            0
        } else {
            table.0.len()
        };
        for number in 0..count as u32 {
            semantics
                .types
                .push(match self.types.of(Category(number), table).as_deref() {
                    Ok([only]) => Some(only.clone()),
                    _ => None,
                });
        }
        for (name, ty) in self.types.declared() {
            let symbol = table.1.find(name);
            semantics
                .basic_types
                .extend(symbol.map(|symbol| (symbol, ty.clone())));
        }
        semantics
    }

    fn check_owners(
        &mut self,
        owners: &[Owner<'a>],
        table: (&Categories, &Vocabulary),
    ) -> Vec<Instances> {
        let mut reported = FxHashSet::default();
        let mut all = Vec::with_capacity(owners.len());
        for owner in owners {
            if self.has_given_up() {
                break;
            }
            match self.types.of_function(&owner.categories, table) {
                Ok(types) => all.push(self.check_owner(owner, &types)),
                Err(untyped) => {
                    all.push(Instances::new());
                    // A missing declaration is one mistake, however many entries meet it.
                    if !matches!(&untyped, Untyped::Undeclared(name) if !reported.insert(name.clone()))
                    {
                        self.problems.push(untyped.problem(owner.span));
                    }
                }
            }
        }
        all
    }

    fn check_owner(&mut self, owner: &Owner<'a>, types: &[Type]) -> Instances {
        let mut drafts = Instances::new();
        let Some(formula) = &owner.sense.formula else {
            return drafts;
        };
        let sources = self.sources;
        for ty in types {
            let scope = |name: &str| lexical_name(name, &self.definitions);
            let checked = self.inference.check(formula, Some(ty), &scope);
            let sequel = || {
                let written = text(sources, owner.span);
                let subject = match (owner.kind, types.len()) {
                    (OwnerKind::Lexeme, 1) => "the category",
                    (OwnerKind::Rule, 1) => "the rule",
                    (_, _) => "one choice in",
                };
                format!("; {subject} `{written}` needs a formula of type {ty}")
            };
            match self.accept(checked, formula.span, sequel) {
                Some(draft) if !self.has_given_up() => drafts.push((ty.clone(), draft)),
                _ => break,
            }
        }
        drafts
    }

    /// Gives the constants that are named by words their types, so that axioms can speak of them.
    /// One whose name is taken at another type gets a name of its own.
    fn declare_words(
        mut self,
        owners: &[Owner<'a>],
        drafts: &[Instances],
        table: (&Categories, &Vocabulary),
    ) -> Self {
        let solution = self.inference.solve();
        let mut uses: Vec<(&Owner<'a>, Type)> = Vec::new();
        for (owner, drafts) in owners.iter().zip(drafts) {
            if owner.sense.formula.is_none() {
                let types = self.types.of_function(&owner.categories, table);
                let types = types.as_deref().unwrap_or_default();
                uses.extend(types.iter().map(|ty| (owner, ty.clone())));
            }
            for (_, draft) in drafts {
                let types = solution.types_of_constant(draft, WORD);
                uses.extend(types.map(|ty| (owner, ty)));
            }
        }
        self.inference = solution.resume();
        for (owner, ty) in uses {
            if let Err(problem) = self.extent.add(owner.words.len(), owner.span) {
                self.problems.push(problem);
                break;
            }
            for word in &owner.words {
                if self.inference.declare(word, &ty, owner.span).is_err()
                    && let Err(error) =
                        self.inference
                            .declare(&overloaded(word, &ty), &ty, owner.span)
                {
                    self.report(error, "");
                }
            }
        }
        self
    }

    fn check_axioms(&mut self) -> Vec<(Draft, Span)> {
        let mut drafts = Vec::new();
        for declaration in self.declarations.clone() {
            if let SemanticDeclaration::Axiom(axiom) = declaration
                && !self.has_given_up()
            {
                let scope = |name: &str| self.definitions.get(name).map(|it| Definition::Expr(it));
                let checked = self.inference.check(axiom, Some(&Type::Truth), &scope);
                let draft = self.accept(checked, axiom.span, || "; an axiom has type t".into());
                drafts.extend(draft.map(|draft| (draft, axiom.span)));
            }
        }
        drafts
    }

    fn axioms(&mut self, drafts: &[(Draft, Span)], solution: &Solution<'_>) -> Vec<Formula> {
        let mut meter = Meter::new(Budget::default());
        let mut axioms = Vec::with_capacity(drafts.len());
        for (draft, span) in drafts {
            match solution
                .formula(draft)
                .map(|axiom| axiom.normalise(&mut meter))
            {
                Ok(Ok(axiom)) => {
                    if let Err(problem) = self.extent.keep(axiom.size() * NORMAL_PART_BYTES, *span)
                    {
                        self.problems.push(problem);
                        break;
                    }
                    axioms.push(axiom);
                }
                Ok(Err(limit)) => {
                    self.problems
                        .push(span.problem(format!("reducing this axiom, {limit}")));
                    break;
                }
                Err(error) => self.report(error, ""),
            }
        }
        axioms
    }

    /// Compiles the clauses, and checks their formulas with each hole at whatever type it needs.
    pub(super) fn clauses(
        &mut self,
        all: &'a [ClauseParts],
        meanings: &mut MeaningCompiler<'a>,
        vocabulary: &mut Vocabulary,
    ) -> Vec<Clause> {
        let mut clauses = Vec::with_capacity(all.len());
        for parts in all {
            if self.has_given_up() {
                break;
            }
            self.check_clause(parts);
            match meanings.clause(&parts.function, vocabulary) {
                Ok((function, head)) => clauses.push(Clause {
                    function,
                    head,
                    formula: parts.formula.clone(),
                    span: parts.function.span,
                }),
                Err(problem) => self.problems.push(problem),
            }
        }
        clauses
    }

    fn check_clause(&mut self, parts: &ClauseParts) {
        let span = parts.formula.span;
        let mut formula = parts.formula.clone();
        let shown =
            |hole: usize| SmolStr::from(format!("⟦{}⟧", text(self.sources, parts.holes[hole])));
        rename_holes(&mut formula, &shown);
        // As the argument of something unknown, the formula is not taken to be of any type.
        let text = SmolStr::new_static("⟦⟧");
        let form = Form::Name {
            text,
            quoted: false,
        };
        let form = Form::Apply(Box::new(Expr { form, span }), Box::new(formula));
        let whole = Expr { form, span };
        let scope = |name: &str| match self.definitions.get(name) {
            Some(body) => Some(Definition::Expr(body)),
            None => name
                .starts_with('⟦')
                .then(|| Definition::AnyType(name.into())),
        };
        let checked = self.inference.check(&whole, Some(&Type::Truth), &scope);
        self.accept(checked, span, String::new);
    }
}

fn lexicon(
    owners: &[Owner<'_>],
    instances: Vec<Instances>,
    solution: Solution<'static>,
) -> Box<Lexicon> {
    let mut lexicon = Lexicon {
        solution,
        lexemes: Vec::with_capacity(owners.len()),
        rules: Vec::new(),
        has_meanings: owners.iter().any(|owner| owner.sense.meaning.is_some()),
    };
    for (owner, instances) in owners.iter().zip(instances) {
        match owner.kind {
            OwnerKind::Lexeme => lexicon.lexemes.push(instances),
            OwnerKind::Rule => lexicon.rules.push(instances),
        }
    }
    Box::new(lexicon)
}

/// Gives each hole the name that a message should show.
fn rename_holes(expr: &mut Expr, shown: &impl Fn(usize) -> SmolStr) {
    let name = match &mut expr.form {
        Form::Name {
            text,
            quoted: false,
        } => Some(text),
        Form::Bind(_, parameter, _) => Some(&mut parameter.name),
        _ => None,
    };
    if let Some(name) = name
        && let Some(hole) = hole_number(name)
    {
        *name = shown(hole);
    }
    for part in expr.parts_mut() {
        deep(|| rename_holes(part, shown));
    }
}

/// What is written at a span, on one short line.
fn text(sources: &[Source], span: Span) -> String {
    let written = &sources[span.source as usize].text()[span.start as usize..span.end as usize];
    let words: Vec<&str> = written.split_whitespace().collect();
    shorten(&words.join(" "), 80).into_owned()
}
