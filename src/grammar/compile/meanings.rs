//! Looks up the names in a meaning: which are variables, whose they are, and which are templates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Templates;
use super::problems::PROBLEMS;
use super::scope::Scope;
use super::sorts;
use crate::base::budget::deep;
use crate::base::compile_meter::CompileMeter;
use crate::base::sort::StableSort;
use crate::base::text::Problem;
use crate::feature::{Symbol, Vocabulary};
use crate::grammar::code::{
    BLAME, Body, Code, Condition, ConditionId, DISCOURSE, Element, Function, FunctionId, IF, INERT,
    Label, NAME, Program, SENTENCE, SPAN, Slot, StatedCondition, Template, WORD, Wording,
};
use crate::grammar::extent::Extent;
use crate::syntax::tree::{self, Form, Meaning, Name};

pub(super) struct MeaningCompiler<'a> {
    templates: &'a Templates<'a>,
    /// The templates that mention `$word` or `$span`, themselves or through others.
    use_word: FxHashSet<&'a str>,
    /// Likewise for `$present` and `$absent`.
    use_tests: FxHashSet<&'a str>,
    program: Program,
    /// Counts what functions capture, since each of many nested ones may capture everything.
    captures: Extent,
}

/// The templates that lead to one of the built-ins, and the built-ins themselves.
fn leading_to<'a>(
    built_ins: [&'a str; 2],
    templates: &Templates<'a>,
    in_functions: bool,
) -> FxHashSet<&'a str> {
    let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for (user, (_, meaning)) in templates {
        if in_functions || !matches!(meaning.form, Form::Function { .. }) {
            meaning.walk(&mut |part| {
                part.as_name()
                    .into_iter()
                    .for_each(|name| users.entry(&name.text).or_default().push(user));
            });
        }
    }
    let mut found = FxHashSet::from_iter(built_ins);
    let mut agenda = built_ins.to_vec();
    while let Some(name) = agenda.pop() {
        agenda.extend(
            users
                .get(name)
                .into_iter()
                .flatten()
                .filter(|user| found.insert(user)),
        );
    }
    found
}

impl<'a> MeaningCompiler<'a> {
    pub(super) fn new(
        templates: &'a Templates<'a>,
        vocabulary: &mut Vocabulary,
        meter: &CompileMeter,
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut compiler = MeaningCompiler {
            templates,
            use_word: leading_to(["$word", "$span"], templates, true),
            use_tests: leading_to(["$present", "$absent"], templates, false),
            program: Program::default(),
            captures: Extent::of_captures(meter),
        };
        let mut in_order: Vec<_> = templates.iter().collect();
        in_order.stable_sort_by_key(|(_, (number, _))| *number);
        for (name, (_, meaning)) in in_order {
            let compile = if *name == INERT {
                Self::inert
            } else {
                Self::body
            };
            match compile(&mut compiler, meaning, vocabulary) {
                Ok(body) => compiler.program.templates.push(Template {
                    name: (*name).into(),
                    body,
                }),
                Err(problem) if problems.len() < PROBLEMS => problems.push(problem),
                Err(_) => break,
            }
        }
        compiler
    }

    /// Notes the inert attributes. They stay text, since first mentions decide the order of attributes.
    fn inert(&mut self, list: &'a Meaning, vocabulary: &mut Vocabulary) -> Result<Body, Problem> {
        let mut labels = Vec::new();
        list.walk(&mut |part| labels.extend(part.as_name()));
        for label in labels {
            if vocabulary.signature.attributes().next().is_some() {
                sorts::attribute(label, &mut { Symbol::TOP }, vocabulary)?;
            }
            self.program.inert.push(label.text.clone());
        }
        Ok(Body {
            code: Code::Bottom,
            slots: SPAN + 1,
            uses_word: false,
        })
    }

    /// The number of a `translate` clause's function, and the symbol or the functor that it needs.
    pub(super) fn clause(
        &mut self,
        function: &'a Meaning,
        vocabulary: &mut Vocabulary,
    ) -> Result<(FunctionId, Option<Symbol>), Problem> {
        self.body(function, vocabulary)?;
        // A function is numbered after those within it.
        let number = self.program.functions.len() - 1;
        let head = match &self.program.functions[number].pattern {
            Code::Application(parts) => &parts[0],
            Code::Term(parts) => &parts[0],
            pattern => pattern,
        };
        Ok((
            FunctionId(number as u32),
            if let Code::Symbol(symbol) = head {
                Some(*symbol)
            } else {
                None
            },
        ))
    }

    pub(super) fn finish(self) -> Program {
        self.program
    }

    pub(super) fn body(
        &mut self,
        meaning: &'a Meaning,
        vocabulary: &mut Vocabulary,
    ) -> Result<Body, Problem> {
        let mut variables = FxHashSet::default();
        meaning.walk(&mut |part| {
            variables.extend(
                part.as_name()
                    .filter(|name| name.is_variable())
                    .map(|name| &*name.text),
            )
        });
        let first_function = self.program.functions.len();
        let mut resolver = Resolver {
            compiler: self,
            vocabulary,
            variables,
            own: FxHashMap::default(),
            slots: SPAN + 1,
            mentioned: Vec::new(),
        };
        let code = resolver.code(meaning, &mut Scope::default(), false)?;
        let slots = resolver.slots;
        let uses_word = resolver.mentioned.iter().any(|slot| *slot <= SPAN);
        for function in &mut self.program.functions[first_function..] {
            function.slots = slots;
        }
        Ok(Body {
            code,
            slots,
            uses_word,
        })
    }
}

/// What to say of a name that begins with `$` and cannot stand where it does.
fn misused_built_in(name: &str) -> String {
    let usage = match name {
        IF => "$if(VALUE <= MARKER, THEN, ELSE)",
        "$match" => "$match(VALUE, \\PATTERN. MEANING, ...)",
        "$join" => "$join(SYMBOL, SYMBOL, ...)",
        "$term" => "$term(FUNCTOR, ARGUMENTS)",
        _ => {
            let all = "$word, $span, $present, $absent, $fail, $if, $match, $join, $term and $note";
            return format!("`{name}` is no built-in; there are {all}");
        }
    };
    format!("write `{usage}`")
}

/// The condition that a notation's function posts. The function may be applied to a wording first.
fn condition(function: &Meaning) -> Option<(Condition, Wording)> {
    let (name, words) = match &function.form {
        Form::Application(parts) => (&parts[0], &parts[1..]),
        _ => (function, &[][..]),
    };
    let name = name.as_name().filter(|name| name.is_built_in())?;
    let word = |at: usize| Some(words.get(at)?.as_name()?.text.clone());
    let wording = Wording {
        principle: word(0).unwrap_or_default(),
        between: word(1).unwrap_or_default(),
        after: word(2).unwrap_or_default(),
    };
    Some((Condition::named(&name.text)?, wording))
}

struct Resolver<'a, 'b> {
    compiler: &'b mut MeaningCompiler<'a>,
    vocabulary: &'b mut Vocabulary,
    /// Every capitalised name that the declaration uses as a value.
    variables: FxHashSet<&'a str>,
    /// The variables that belong to no function.
    own: FxHashMap<&'a str, Slot>,
    slots: usize,
    /// The variables mentioned so far, in order.
    mentioned: Vec<Slot>,
}

impl<'a> Resolver<'a, '_> {
    fn fresh(&mut self) -> Slot {
        self.slots += 1;
        self.slots - 1
    }

    fn variable(&mut self, name: &'a str, scope: &mut Scope<'a>, pattern: bool) -> Slot {
        let slot = scope
            .find(name)
            .or_else(|| self.own.get(name).copied().filter(|_| !pattern));
        let slot = slot.unwrap_or_else(|| {
            let slot = self.fresh();
            if pattern {
                scope.bind(name, slot);
            } else {
                self.own.insert(name, slot);
            }
            slot
        });
        self.mentioned.push(slot);
        slot
    }

    fn name(
        &mut self,
        name: &'a Name,
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        let text = &*name.text;
        if name.quoted {
            return Ok(Code::Symbol(self.vocabulary.intern(text)));
        }
        if scope.find(text).is_some() {
            return Ok(Code::Variable(self.variable(text, scope, pattern)));
        }
        if self.compiler.use_word.contains(text) {
            self.mentioned.extend([WORD, SPAN]);
        }
        Ok(match (text, self.compiler.templates.get(text)) {
            ("_", _) => Code::Anything,
            ("$word", _) => Code::Variable(WORD),
            ("$span", _) => Code::Variable(SPAN),
            ("$present", _) => Code::Present,
            ("$absent", _) => Code::Absent,
            (_, Some((number, _))) => Code::Template(*number),
            ("$note", _) => {
                self.compiler.program.has_notes = true;
                Code::Symbol(Symbol::NOTE)
            }
            (SENTENCE | DISCOURSE | NAME, _) => Code::Symbol(self.vocabulary.intern(text)),
            _ if name.is_built_in() => return Err(name.span.problem(misused_built_in(text))),
            _ if name.is_variable() => Code::Variable(self.variable(text, scope, pattern)),
            _ => Code::Symbol(self.vocabulary.intern(text)),
        })
    }

    fn all(
        &mut self,
        meanings: &'a [Meaning],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Vec<Code>, Problem> {
        meanings
            .iter()
            .map(|meaning| self.code(meaning, scope, pattern))
            .collect()
    }

    fn elements(
        &mut self,
        elements: &'a [tree::Element],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Vec<Element>, Problem> {
        let element = |tree::Element { spliced, meaning }: &'a _| {
            Ok(Element {
                spliced: *spliced,
                code: self.code(meaning, scope, pattern)?,
            })
        };
        elements.iter().map(element).collect()
    }

    fn code(
        &mut self,
        meaning: &'a Meaning,
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        deep(|| {
            Ok(match &meaning.form {
                Form::Name(name) => self.name(name, scope, pattern)?,
                Form::Bottom => Code::Bottom,
                Form::Ranked(parts) => Code::Ranked(self.all(parts, scope, pattern)?),
                Form::Application(parts) => self.application(parts, scope, pattern)?,
                Form::List(elements) => Code::List(self.elements(elements, scope, pattern)?),
                Form::Set(elements) => Code::Set(self.elements(elements, scope, pattern)?),
                Form::Check(parts) => Code::Check(
                    [
                        self.code(&parts[0], scope, pattern)?,
                        self.code(&parts[1], scope, pattern)?,
                    ]
                    .into(),
                ),
                Form::Disjunction(parts) => {
                    let known = self.slots;
                    let first = self.mentioned.len();
                    let codes = self.all(parts, scope, pattern)?;
                    let is_new = |slot: Slot| {
                        slot >= known
                            && self.mentioned[first..]
                                .iter()
                                .filter(|s| **s == slot)
                                .count()
                                == 1
                    };
                    match codes.last() {
                        Some(Code::Anything) if pattern => Code::Take(codes),
                        Some(Code::Variable(slot)) if pattern && is_new(*slot) => Code::Take(codes),
                        _ => Code::Disjunction(codes),
                    }
                }
                Form::Unification(parts) => self.unification(parts, scope, pattern)?,
                Form::Structure { sort, members } => {
                    self.structure(sort.as_ref(), members, scope, pattern)?
                }
                Form::Function { hides, parts } if pattern => self.probe(*hides, parts, scope)?,
                Form::Function { hides, parts } => {
                    Code::Function(self.function(*hides, parts, meaning, scope)?)
                }
            })
        })
    }

    fn application(
        &mut self,
        parts: &'a [Meaning],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        let operands = &parts[1..];
        if let Some((condition, wording)) = condition(&parts[0]) {
            let operands = self.all(operands, scope, false)?;
            let conditions = &mut self.compiler.program.conditions;
            conditions.push(StatedCondition {
                condition,
                wording,
                span: parts[0].span,
            });
            return Ok(Code::Post(
                ConditionId(conditions.len() as u32 - 1),
                operands,
            ));
        }
        let built_in = parts[0].as_name().filter(|name| name.is_built_in());
        match (built_in.map_or("", |name| &name.text), operands) {
            (IF, [test, then, otherwise]) => {
                if let Form::Check(test) = &test.form {
                    let parts = [
                        self.code(&test[0], scope, false)?,
                        self.code(&test[1], scope, false)?,
                        self.code(then, scope, false)?,
                        self.code(otherwise, scope, false)?,
                    ];
                    return Ok(Code::If(parts.into()));
                }
            }
            (BLAME, [principle, blamed]) => {
                if let Some(name) = principle.as_name() {
                    let blamed = self.code(blamed, scope, false)?.into();
                    let name = self.vocabulary.intern(&name.text);
                    return Ok(Code::Blame(name, principle.span, blamed));
                }
            }
            ("$match", [value, arms @ ..]) if !arms.is_empty() => {
                let value = self.code(value, scope, false)?.into();
                let arms = arms.iter().map(|arm| self.arm(arm, scope));
                return Ok(Code::Match(value, arms.collect::<Result<_, _>>()?));
            }
            ("$join", _) => return Ok(Code::Join(self.all(operands, scope, false)?)),
            ("$term", [functor, arguments]) => {
                let parts = [
                    self.code(functor, scope, pattern)?,
                    self.code(arguments, scope, pattern)?,
                ];
                return Ok(Code::Term(parts.into()));
            }
            _ => {}
        }
        Ok(Code::Application(self.all(parts, scope, pattern)?))
    }

    /// The number of a function that is a case of `$match`.
    fn arm(&mut self, arm: &'a Meaning, scope: &mut Scope<'a>) -> Result<FunctionId, Problem> {
        let Form::Function { hides, parts } = &arm.form else {
            let usage = "a case of `$match` is written `\\PATTERN. MEANING`";
            return Err(arm.span.problem(usage));
        };
        self.function(*hides, parts, arm, scope)
    }

    fn unification(
        &mut self,
        parts: &'a [Meaning],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        let mut codes = self.all(parts, scope, pattern)?;
        let mut tests: Vec<bool> = parts
            .iter()
            .map(|part| !pattern && self.tests(part))
            .collect();
        let Some(first) = tests
            .iter()
            .position(|test| !test)
            .filter(|_| tests.contains(&true))
        else {
            return Ok(Code::Unification(codes));
        };
        let value = codes.remove(first);
        tests.remove(first);
        Ok(Code::Test(
            Box::new(value),
            tests.into_iter().zip(codes).collect(),
        ))
    }

    /// Whether a meaning has `$present` or `$absent` where only a pattern can.
    fn tests(&self, meaning: &Meaning) -> bool {
        deep(|| match &meaning.form {
            Form::Name(name) => !name.quoted && self.compiler.use_tests.contains(&*name.text),
            Form::Structure { members, .. } => members.iter().any(|(_, value)| self.tests(value)),
            Form::List(elements) | Form::Set(elements) => {
                elements.iter().any(|element| self.tests(&element.meaning))
            }
            Form::Ranked(parts) | Form::Disjunction(parts) | Form::Unification(parts) => {
                parts.iter().any(|part| self.tests(part))
            }
            _ => false,
        })
    }

    fn structure(
        &mut self,
        sort: Option<&Name>,
        members: &'a [(Option<Name>, Meaning)],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        let sort = sort.map_or(Symbol::TOP, |name| self.vocabulary.intern(&name.text));
        let mut implied = sort;
        let mut attributes = Vec::new();
        let mut rests = Vec::new();
        for (label, value) in members {
            let label = match label {
                Some(name)
                    if name.is_variable()
                        && self.variables.contains(&*name.text)
                        && !self.compiler.templates.contains_key(&*name.text) =>
                {
                    Label::Variable(self.variable(&name.text, scope, pattern))
                }
                Some(name) => Label::Plain(sorts::attribute(name, &mut implied, self.vocabulary)?),
                None => {
                    rests.push(self.code(value, scope, pattern)?);
                    continue;
                }
            };
            attributes.push((label, self.code(value, scope, pattern)?));
        }
        Ok(Code::Structure {
            sort,
            attributes,
            rests,
        })
    }

    /// A function's pattern, with its new variables added to the scope.
    fn pattern(
        &mut self,
        hides: bool,
        pattern: &'a Meaning,
        scope: &mut Scope<'a>,
    ) -> Result<Code, Problem> {
        if let Some(name) = pattern
            .as_name()
            .filter(|name| hides && !name.quoted && !name.is_built_in() && !name.is("_"))
        {
            scope.bind(&name.text, self.fresh());
        }
        self.code(pattern, scope, true)
    }

    fn probe(
        &mut self,
        hides: bool,
        [var, val]: &'a [Meaning; 2],
        scope: &mut Scope<'a>,
    ) -> Result<Code, Problem> {
        let hidden = var
            .as_name()
            .filter(|_| hides)
            .and_then(|name| Some((&*name.text, scope.find(&name.text)?)));
        let code = Code::Probe(
            [
                self.pattern(hides, var, scope)?,
                self.code(val, scope, true)?,
            ]
            .into(),
        );
        if let Some((name, slot)) = hidden {
            scope.bind(name, slot);
        }
        Ok(code)
    }

    fn function(
        &mut self,
        hides: bool,
        parts: &'a [Meaning; 2],
        whole: &Meaning,
        outer: &Scope<'a>,
    ) -> Result<FunctionId, Problem> {
        let mut scope = outer.clone();
        let first_mention = self.mentioned.len();
        let first_slot = self.slots;
        let pattern = self.pattern(hides, &parts[0], &mut scope)?;
        let bound = first_slot..self.slots;
        let body = self.code(&parts[1], &mut scope, false)?;
        let mut captures = self.mentioned.split_off(first_mention);
        captures.retain(|slot| !bound.contains(slot));
        captures.sort_unstable();
        captures.dedup();
        self.compiler.captures.add(captures.len(), whole.span)?;
        self.mentioned.extend(&captures);
        let functions = &mut self.compiler.program.functions;
        functions.push(Function {
            pattern,
            body,
            captures,
            parameters: bound,
            slots: 0,
            span: whole.span,
        });
        Ok(FunctionId(functions.len() as u32 - 1))
    }
}
