//! Compiles a `translate` declaration into a function of the meaning language, which matches the
//! pattern and lists the meanings in the formula, and a formula with a hole for each of those.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::base::budget::deep;
use crate::base::text::Span;
use crate::grammar::semantics::hole_name;
use crate::logic::{self, Expr};
use crate::syntax::tree::{Element, Form, Meaning, Name, Splice};

/// A clause, before its function is compiled.
pub(super) struct ClauseParts {
    /// `\PATTERN. <MEANING, …>`
    pub(super) function: Meaning,
    pub(super) formula: Expr,
    /// By hole, its text for messages.
    pub(super) holes: Vec<Span>,
}

struct Holes<'a> {
    splices: &'a [Splice],
    is_defined: &'a dyn Fn(&str) -> bool,
    /// The variables of the pattern and of the splices.
    variables: FxHashSet<&'a str>,
    /// The formula's own variables that are in scope.
    bound: Vec<SmolStr>,
    meanings: Vec<Meaning>,
    /// By hole, the variable that it is, if it is a bare one.
    names: Vec<Option<SmolStr>>,
}

/// `is_defined` says which names `let` gives to formulas.
pub(super) fn parts(
    pattern: &Meaning,
    formula: &Expr,
    splices: &[Splice],
    is_defined: &dyn Fn(&str) -> bool,
) -> ClauseParts {
    let mut variables = FxHashSet::default();
    for meaning in splices
        .iter()
        .map(|splice| &splice.meaning)
        .chain([pattern])
    {
        meaning.walk(&mut |part| {
            let name = part.as_name().filter(|it| it.is_variable() && !it.is("_"));
            variables.extend(name.map(|name| &*name.text));
        });
    }
    let mut holes = Holes {
        splices,
        is_defined,
        variables,
        bound: Vec::new(),
        meanings: Vec::new(),
        names: Vec::new(),
    };
    let mut formula = formula.clone();
    holes.make(&mut formula);
    let spans = holes.meanings.iter().map(|meaning| meaning.span).collect();
    let element = |meaning| Element {
        spliced: false,
        meaning,
    };
    let list = Meaning {
        form: Form::List(holes.meanings.into_iter().map(element).collect()),
        span: formula.span,
    };
    let function = Meaning {
        form: Form::Function {
            hides: false,
            parts: [pattern.clone(), list].into(),
        },
        span: pattern.span,
    };
    ClauseParts {
        function,
        formula,
        holes: spans,
    }
}

impl Holes<'_> {
    fn add(&mut self, meaning: Meaning, name: Option<SmolStr>) -> SmolStr {
        self.meanings.push(meaning);
        self.names.push(name);
        hole_name(self.meanings.len() - 1)
    }

    /// The hole for a variable of the meaning language. All its mentions share one.
    fn variable(&mut self, text: &SmolStr, span: Span) -> SmolStr {
        if let Some(number) = self.names.iter().position(|it| it.as_ref() == Some(text)) {
            return hole_name(number);
        }
        let name = Name {
            text: text.clone(),
            quoted: false,
            span,
        };
        let form = Form::Name(name);
        self.add(Meaning { form, span }, Some(text.clone()))
    }

    /// Names the holes, and quotes the constants so that no binder of another clause holds them.
    fn make(&mut self, expr: &mut Expr) {
        match &mut expr.form {
            logic::Form::Name { quoted: true, .. } => {}
            logic::Form::Name { text, quoted } => {
                let start = expr.span.start;
                let splice = self
                    .splices
                    .binary_search_by_key(&start, |it| it.span.start);
                if let Ok(position) = splice {
                    *text = self.add(self.splices[position].meaning.clone(), None);
                } else if self.variables.contains(&**text) {
                    *text = self.variable(text, expr.span);
                } else {
                    let is_constant = !self.bound.contains(text) && !(self.is_defined)(text);
                    *quoted = is_constant && !text.starts_with('$');
                }
            }
            logic::Form::Bind(_, parameter, body) => {
                if self.variables.contains(&*parameter.name) {
                    parameter.name = self.variable(&parameter.name, parameter.span);
                }
                self.bound.push(parameter.name.clone());
                deep(|| self.make(body));
                self.bound.pop();
            }
            _ => expr.parts_mut().for_each(|part| deep(|| self.make(part))),
        }
    }
}
