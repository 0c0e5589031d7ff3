//! Looks up the names in a meaning: which are variables, whose they are, and which are templates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{
    BLAME, Body, Code, Condition, Element, Function, IF, INERT, Label, Program, SPAN, Slot, WORD,
};
use super::compile::{PROBLEMS, Templates};
use super::extent::Extent;
use super::scope::Scope;
use super::sorts;
use crate::base::budget::deep;
use crate::base::text::Problem;
use crate::feature::{Symbol, Vocabulary};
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
    let (mut found, mut agenda) = (FxHashSet::from_iter(built_ins), built_ins.to_vec());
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
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut compiler = MeaningCompiler {
            templates,
            use_word: leading_to(["$word", "$span"], templates, true),
            use_tests: leading_to(["$present", "$absent"], templates, false),
            program: Program::default(),
            captures: Extent::of_captures(),
        };
        let mut in_order: Vec<_> = templates.iter().collect();
        in_order.sort_unstable_by_key(|(_, (number, _))| *number);
        for (name, (_, meaning)) in in_order {
            let compile = if *name == INERT {
                Self::inert
            } else {
                Self::body
            };
            match compile(&mut compiler, meaning, vocabulary) {
                Ok(body) => compiler.program.templates.push(((*name).into(), body)),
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
        let (own, mentioned) = (FxHashMap::default(), Vec::new());
        let mut resolver = Resolver {
            compiler: self,
            vocabulary,
            variables,
            own,
            slots: SPAN + 1,
            mentioned,
        };
        let code = resolver.code(meaning, &mut Scope::default(), false)?;
        let (slots, uses_word) = (
            resolver.slots,
            resolver.mentioned.iter().any(|slot| *slot <= SPAN),
        );
        self.program.functions[first_function..]
            .iter_mut()
            .for_each(|function| function.slots = slots);
        Ok(Body {
            code,
            slots,
            uses_word,
        })
    }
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
            (IF, _) => {
                return Err(name
                    .span
                    .problem("write `$if(VALUE <= MARKER, THEN, ELSE)`"));
            }
            _ if name.is_built_in() => {
                let message = format!(
                    "`{text}` is no built-in; there are $word, $span, $present, $absent, $fail and $if"
                );
                return Err(name.span.problem(message));
            }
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
                    let (known, first) = (self.slots, self.mentioned.len());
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
                Form::Function { hides, parts } => self.function(*hides, parts, meaning, scope)?,
            })
        })
    }

    fn application(
        &mut self,
        parts: &'a [Meaning],
        scope: &mut Scope<'a>,
        pattern: bool,
    ) -> Result<Code, Problem> {
        let built_in = parts[0]
            .as_name()
            .filter(|name| name.is_built_in())
            .map_or("", |name| &name.text);
        let mut value = |part| self.code(part, scope, false);
        Ok(match (built_in, &parts[1..], Condition::named(built_in)) {
            (
                IF,
                [
                    Meaning {
                        form: Form::Check(test),
                        ..
                    },
                    then,
                    otherwise,
                ],
                _,
            ) => Code::If(
                [
                    value(&test[0])?,
                    value(&test[1])?,
                    value(then)?,
                    value(otherwise)?,
                ]
                .into(),
            ),
            (
                BLAME,
                [
                    Meaning {
                        form: Form::Name(principle),
                        span,
                    },
                    blamed,
                ],
                _,
            ) => {
                let blamed = value(blamed)?.into();
                Code::Blame(self.vocabulary.intern(&principle.text), *span, blamed)
            }
            (_, operands, Some(condition)) => {
                let operands = self.all(operands, scope, false)?;
                let conditions = &mut self.compiler.program.conditions;
                conditions.push((condition, parts[0].span));
                Code::Post(conditions.len() as u32 - 1, operands)
            }
            _ => Code::Application(self.all(parts, scope, pattern)?),
        })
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
        let (mut implied, mut attributes, mut rests) = (sort, Vec::new(), Vec::new());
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
    ) -> Result<Code, Problem> {
        let (mut scope, first_mention, first_slot) =
            (outer.clone(), self.mentioned.len(), self.slots);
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
            slots: 0,
            span: whole.span,
        });
        Ok(Code::Function(functions.len() as u32 - 1))
    }
}
