//! SMT-LIB 2. A problem asserts that its conjecture is false, so `unsat` means that it follows.

use super::plain::{Plain, Sequent, Vocabulary, in_ascii};
use crate::base::budget::deep;
use crate::logic::formula::{Binder, Comparison, Connective, Formula};
use crate::logic::types::Type;

/// The words of the language and of its theory of integers, which bars do not make into names.
const RESERVED: [&str; 27] = [
    "and", "or", "not", "xor", "ite", "iff", "implies", "distinct", "equals", "true", "false",
    "forall", "exists", "lambda", "let", "match", "par", "as", "abs", "div", "mod", "rem",
    "assert", "echo", "exit", "pop", "push",
];

impl Formula {
    pub(in crate::logic) fn to_smtlib(&self) -> Result<String, String> {
        let mut vocabulary = Vocabulary::new(identifier);
        let plain = vocabulary.translate(self)?;
        Ok(write(&plain, &vocabulary))
    }
}

impl Sequent {
    pub(in crate::logic) fn to_smtlib(&self) -> Result<String, String> {
        let mut vocabulary = Vocabulary::new(identifier);
        let mut assertions = Vec::new();
        for (name, formula) in &self.assumptions {
            assertions.push((name.as_str(), vocabulary.plain(formula)?));
        }
        let denied = Plain::Not(Box::new(vocabulary.plain(&self.conjecture)?));
        assertions.extend(
            vocabulary
                .number_axioms()
                .into_iter()
                .map(|axiom| ("no number is negative", axiom)),
        );
        assertions.push((
            "the hypothesis, denied: unsat means that it follows",
            denied,
        ));
        let logic = if vocabulary.sorts.contains(&Type::Number) {
            "UFLIA"
        } else {
            "UF"
        };
        let mut text = format!("{}(set-logic {logic})\n", vocabulary.legend(';'));
        for ty in vocabulary.sorts.iter().filter(|ty| **ty != Type::Number) {
            text += &format!("(declare-sort {} 0)\n", sort(ty));
        }
        for symbol in &vocabulary.symbols {
            let arguments: Vec<String> = symbol.arguments.iter().map(sort).collect();
            text += &format!(
                "(declare-fun {} ({}) {})\n",
                symbol.identifier,
                arguments.join(" "),
                sort(&symbol.result)
            );
        }
        for (name, plain) in assertions {
            text += &format!("; {name}\n(assert {})\n", write(&plain, &vocabulary));
        }
        Ok(text + "(check-sat)\n")
    }
}

fn identifier(name: &str) -> String {
    let is_word = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|letter| letter.is_alphanumeric() || letter == '_');
    match name {
        _ if !is_word || RESERVED.contains(&name) => format!("c_{}", in_ascii(name)),
        _ if name.is_ascii() => name.to_owned(),
        _ => format!("|{name}|"),
    }
}

fn sort(ty: &Type) -> String {
    match ty {
        Type::Entity => "Entity".to_owned(),
        Type::Truth => "Bool".to_owned(),
        Type::Number => "Int".to_owned(),
        other => format!("Sort_{}", in_ascii(&other.to_string())),
    }
}

fn write(plain: &Plain, vocabulary: &Vocabulary) -> String {
    let part = |part: &Plain| deep(|| write(part, vocabulary));
    let applied = |head: &str, parts: Vec<&Plain>| {
        format!(
            "({head} {})",
            parts.into_iter().map(part).collect::<Vec<_>>().join(" ")
        )
    };
    match plain {
        Plain::Truth(value) => value.to_string(),
        Plain::Number(number) => number.to_string(),
        Plain::Variable(level) => format!("?x{}", level + 1),
        Plain::Apply(symbol, arguments) if arguments.is_empty() => {
            vocabulary.symbols[*symbol].identifier.clone()
        }
        Plain::Apply(symbol, arguments) => applied(
            &vocabulary.symbols[*symbol].identifier,
            arguments.iter().collect(),
        ),
        Plain::Not(body) => applied("not", vec![body]),
        Plain::Connect(Connective::And, _) => applied("and", plain.operands(Connective::And)),
        Plain::Connect(Connective::Or, _) => applied("or", plain.operands(Connective::Or)),
        Plain::Connect(Connective::Implies, sides) => applied("=>", sides.iter().collect()),
        Plain::Connect(Connective::Iff, sides) => applied("=", sides.iter().collect()),
        Plain::Compare(comparison, sides) => {
            let sign = match comparison {
                Comparison::Equal => "=",
                Comparison::Unequal => "distinct",
                Comparison::Less => "<",
                Comparison::AtMost => "<=",
                Comparison::Greater => ">",
                Comparison::AtLeast => ">=",
            };
            applied(sign, sides.iter().collect())
        }
        Plain::Quantify(binder, level, ty, body) => {
            let word = if *binder == Binder::ForAll {
                "forall"
            } else {
                "exists"
            };
            format!("({word} ((?x{} {})) {})", level + 1, sort(ty), part(body))
        }
    }
}
