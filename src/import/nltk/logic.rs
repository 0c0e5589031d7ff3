//! NLTK's logic. Connectives become terms, and a quantifier a term that holds a function:
//! `all x.(P(x) -> Q(x))` is `all(\x. implies(P(x), Q(x)))`.

use smol_str::SmolStr;

use super::cursor::{Cursor, Read};
use crate::feature::{is_variable, quote};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    /// A constant, or a variable that nothing binds.
    Constant(SmolStr),
    /// The variable of the nth function around it, from the innermost.
    Bound(usize),
    /// A variable of the production, `?x` or `@x`.
    Hole(SmolStr),
    Function(Parameter, Box<Formula>),
    /// A function, then its arguments.
    Application(Vec<Formula>),
}

/// The name of a bound variable, which makes no difference to a formula.
#[derive(Clone, Debug)]
pub(super) struct Parameter(pub(super) SmolStr);

impl PartialEq for Parameter {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Parameter {}

impl std::hash::Hash for Parameter {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// How the terms that stand for NLTK's operators are read back as formulas.
pub(super) const TRANSLATION: &str = r#"
% The formula of a reading, for `truth` and `infer`.
translate all(P) := ∀x. P(x)
translate exists(P) := ∃x. P(x)
translate iota(P) := ιx. P(x)
translate not(P) := ¬P
translate and(P, Q) := P ∧ Q
translate or(P, Q) := P ∨ Q
translate implies(P, Q) := P → Q
translate iff(P, Q) := P ↔ Q
translate "="(A, B) := A = B"#;

/// For a meaning that is a structure of several features, or that has a store with nothing in it.
pub(super) const TRANSLATION_OF_PARTS: &str =
    "translate [SEM: M] := M\ntranslate [CORE: M, STORE: <>] := M";

/// Longer ones first.
const SIGNS: [&str; 17] = [
    "<->", "<=>", "->", "=>", "==", "!=", "\\", ".", "(", ")", ",", "-", "!", "&", "^", "|", "=",
];

// An operator goes on only with what binds tighter than the one whose operand is being read.
const FUNCTION: u8 = 1;
const NEGATION: u8 = 2;
const APPLICATION: u8 = 3;
const QUANTIFIER: u8 = 5;
const LOOSEST: u8 = 10;

fn connective(token: &str) -> Option<(&'static str, u8)> {
    Some(match token {
        "=" | "==" | "!=" => ("=", 4),
        "and" | "&" | "^" => ("and", 6),
        "or" | "|" => ("or", 7),
        "implies" | "->" | "=>" => ("implies", 8),
        "iff" | "<->" | "<=>" => ("iff", 9),
        _ => return None,
    })
}

fn quantifier(token: &str) -> Option<&'static str> {
    match token {
        "some" | "exists" | "exist" => Some("exists"),
        "all" | "forall" => Some("all"),
        "iota" => Some("iota"),
        _ => None,
    }
}

fn is_name(token: &str) -> bool {
    !["", "not"].contains(&token)
        && !SIGNS.contains(&token)
        && connective(token).is_none()
        && quantifier(token).is_none()
}

/// Whether a name can be bound: a letter, and then digits.
pub(super) fn is_bindable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name[1..].bytes().all(|b| b.is_ascii_digit())
}

/// A symbol. In a meaning, it must not be taken for the variable of a function around it.
pub(super) fn symbol(text: &str, is_meaning: bool) -> String {
    match quote(text) {
        plain if plain == text && (is_variable(text) || (is_meaning && is_bindable(text))) => {
            format!("\"{text}\"")
        }
        written => written.into_owned(),
    }
}

fn peek<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.skip();
    let rest = cursor.rest;
    let sign = |at: usize| SIGNS.into_iter().find(|sign| rest[at..].starts_with(sign));
    let end = || {
        rest.char_indices()
            .find(|(at, next)| next.is_whitespace() || sign(*at).is_some())
    };
    sign(0).unwrap_or_else(|| end().map_or(rest, |(end, _)| &rest[..end]))
}

fn term(functor: &str, arguments: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::Application(
        [Formula::Constant(functor.into())]
            .into_iter()
            .chain(arguments)
            .collect(),
    )
}

/// Reads all that the cursor has.
pub(super) fn read(mut cursor: Cursor<'_>) -> Read<Formula> {
    let formula = formula(&mut cursor, LOOSEST, &mut Vec::new())?;
    cursor.finish("the end of the formula").map(|()| formula)
}

fn formula<'a>(cursor: &mut Cursor<'a>, within: u8, scope: &mut Vec<&'a str>) -> Read<Formula> {
    cursor.nested(|cursor| {
        let mut left = operand(cursor, scope)?;
        loop {
            let token = peek(cursor);
            if token == "(" && within >= APPLICATION {
                left = applied(left, cursor, scope)?;
                continue;
            }
            let Some((name, level)) = connective(token).filter(|(_, level)| *level < within) else {
                return Ok(left);
            };
            cursor.take(token.len());
            cursor.deepen()?;
            left = term(name, [left, formula(cursor, level, scope)?]);
            if token == "!=" {
                left = term("not", [left]);
            }
        }
    })
}

fn operand<'a>(cursor: &mut Cursor<'a>, scope: &mut Vec<&'a str>) -> Read<Formula> {
    let token = peek(cursor);
    let before = *cursor;
    cursor.take(token.len());
    match token {
        "(" => formula(cursor, LOOSEST, scope).and_then(|inner| cursor.expect(")").map(|()| inner)),
        "not" | "-" | "!" => Ok(term("not", [formula(cursor, NEGATION, scope)?])),
        "\\" => binder(None, cursor, scope),
        _ if quantifier(token).is_some() => binder(quantifier(token), cursor, scope),
        _ if token.starts_with('[') => {
            before.refuse("a discourse representation structure cannot be translated")
        }
        _ if is_name(token) => {
            let name = match scope.iter().rev().position(|bound| *bound == token) {
                Some(depth) => Formula::Bound(depth),
                None if token.starts_with('?') => Formula::Hole(token[1..].into()),
                // NLTK makes a new variable for it at each use, and so does a meaning.
                None if token.starts_with('@') => Formula::Hole(token.into()),
                None => Formula::Constant(token.into()),
            };
            if peek(cursor) == "(" {
                applied(name, cursor, scope)
            } else {
                Ok(name)
            }
        }
        _ => before.unexpected("a formula"),
    }
}

fn applied<'a>(
    function: Formula,
    cursor: &mut Cursor<'a>,
    scope: &mut Vec<&'a str>,
) -> Read<Formula> {
    let mut parts = match function {
        Formula::Application(parts) => parts,
        other => vec![other],
    };
    cursor.expect("(")?;
    loop {
        parts.push(formula(cursor, APPLICATION, scope)?);
        if !cursor.eat(",") {
            return cursor.expect(")").map(|()| Formula::Application(parts));
        }
    }
}

fn binder<'a>(
    quantifier: Option<&str>,
    cursor: &mut Cursor<'a>,
    scope: &mut Vec<&'a str>,
) -> Read<Formula> {
    let outer = scope.len();
    while scope.len() == outer || is_name(peek(cursor)) {
        let name = peek(cursor);
        if !is_bindable(name) {
            return cursor.unexpected("a variable, which is a letter and any digits");
        }
        cursor.deepen()?;
        scope.push(cursor.take(name.len()));
    }
    cursor.eat(".");
    let body = formula(
        cursor,
        if quantifier.is_some() {
            QUANTIFIER
        } else {
            FUNCTION
        },
        scope,
    )?;
    Ok(scope.drain(outer..).rev().fold(body, |body, name| {
        let function = Formula::Function(Parameter(name.into()), Box::new(body));
        match quantifier {
            Some(quantifier) => term(quantifier, [function]),
            None => function,
        }
    }))
}

impl Formula {
    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Formula)) {
        visit(self);
        match self {
            Formula::Function(_, body) => body.walk(visit),
            Formula::Application(parts) => parts.iter().for_each(|part| part.walk(visit)),
            _ => {}
        }
    }

    /// The formula as a meaning. `hole` gives the text of each hole, in the order of [`Formula::walk`].
    pub(super) fn show(&self, hole: &mut dyn FnMut() -> String) -> String {
        self.show_within(&mut Vec::new(), false, hole)
    }

    /// A text that two formulas without holes share just if they are equal.
    pub(super) fn canonical(&self) -> String {
        self.show_within(&mut Vec::new(), true, &mut String::new)
    }

    fn show_within(
        &self,
        scope: &mut Vec<String>,
        renames: bool,
        hole: &mut dyn FnMut() -> String,
    ) -> String {
        match self {
            Formula::Constant(name) => symbol(name, true),
            Formula::Bound(depth) => scope[scope.len() - 1 - depth].clone(),
            Formula::Hole(_) => hole(),
            Formula::Function(Parameter(name), body) => {
                scope.push(if renames {
                    format!("x{}", scope.len())
                } else {
                    name.to_string()
                });
                let shown = body.show_within(scope, renames, hole);
                let name = scope.pop().unwrap_or_default();
                match shown.strip_prefix('\\') {
                    Some(inner) => format!("\\{name} {inner}"),
                    None => format!("\\{name}. {shown}"),
                }
            }
            Formula::Application(parts) => {
                let parts: Vec<String> = parts
                    .iter()
                    .map(|part| part.show_within(scope, renames, hole))
                    .collect();
                let (open, close) = if parts[0].starts_with('\\') {
                    ("(", ")")
                } else {
                    ("", "")
                };
                format!("{open}{}{close}({})", parts[0], parts[1..].join(", "))
            }
        }
    }
}
