//! TPTP: `fof` where everything is an entity, and `tff` where there are other sorts.

use super::plain::{Plain, Sequent, Vocabulary, in_ascii};
use crate::base::budget::deep;
use crate::logic::formula::{Binder, Comparison, Connective, Formula};
use crate::logic::types::Type;

impl Formula {
    pub(in crate::logic) fn to_tptp(&self) -> Result<String, String> {
        let mut vocabulary = Vocabulary::new(identifier);
        let plain = vocabulary.translate(self)?;
        Ok(write(&plain, &vocabulary))
    }
}

impl Sequent {
    pub(in crate::logic) fn to_tptp(&self) -> Result<String, String> {
        let mut vocabulary = Vocabulary::new(identifier);
        let mut lines = Vec::new();
        for (name, formula) in &self.assumptions {
            lines.push((name.clone(), "axiom", vocabulary.plain(formula)?));
        }
        let conjecture = vocabulary.plain(&self.conjecture)?;
        for (index, axiom) in vocabulary.number_axioms().into_iter().enumerate() {
            lines.push((format!("natural_{}", index + 1), "axiom", axiom));
        }
        lines.push(("hypothesis".to_owned(), "conjecture", conjecture));
        let mut text = vocabulary.legend('%');
        let is_sorted = vocabulary.sorts.iter().any(|sort| *sort != Type::Entity);
        if is_sorted {
            text += &declarations(&vocabulary);
        }
        let language = if is_sorted { "tff" } else { "fof" };
        for (name, role, plain) in lines {
            text += &format!(
                "{language}({name}, {role}, {}).\n",
                write(&plain, &vocabulary)
            );
        }
        Ok(text)
    }
}

/// Names that begin with `sort_` are kept for the sorts.
fn identifier(name: &str) -> String {
    let ascii = in_ascii(name);
    if ascii.starts_with(|first: char| first.is_ascii_lowercase()) && !ascii.starts_with("sort_") {
        ascii
    } else {
        format!("c_{ascii}")
    }
}

fn sort(ty: &Type) -> String {
    match ty {
        Type::Entity => "$i".to_owned(),
        Type::Truth => "$o".to_owned(),
        Type::Number => "$int".to_owned(),
        other => format!("sort_{}", in_ascii(&other.to_string())),
    }
}

fn declarations(vocabulary: &Vocabulary) -> String {
    let further = vocabulary
        .sorts
        .iter()
        .filter(|ty| matches!(ty, Type::Base(_)));
    let mut declared: Vec<String> = further.map(|ty| format!("{}: $tType", sort(ty))).collect();
    for symbol in &vocabulary.symbols {
        let arguments: Vec<String> = symbol.arguments.iter().map(sort).collect();
        let from = match arguments.as_slice() {
            [] => String::new(),
            [only] => format!("{only} > "),
            several => format!("({}) > ", several.join(" * ")),
        };
        declared.push(format!(
            "{}: {from}{}",
            symbol.identifier,
            sort(&symbol.result)
        ));
    }
    let line = |(index, declaration)| format!("tff(type_{}, type, {declaration}).\n", index + 1);
    declared.iter().enumerate().map(line).collect()
}

fn write(plain: &Plain, vocabulary: &Vocabulary) -> String {
    let part = |part: &Plain| deep(|| write(part, vocabulary));
    let joined =
        |parts: Vec<&Plain>, sign: &str| parts.into_iter().map(part).collect::<Vec<_>>().join(sign);
    match plain {
        Plain::Truth(value) => format!("${value}"),
        Plain::Number(number) => number.to_string(),
        Plain::Variable(level) => format!("X{}", level + 1),
        Plain::Apply(symbol, arguments) => {
            let name = &vocabulary.symbols[*symbol].identifier;
            match arguments.as_slice() {
                [] => name.clone(),
                _ => format!("{name}({})", joined(arguments.iter().collect(), ", ")),
            }
        }
        Plain::Not(body) => format!("~ {}", part(body)),
        Plain::Connect(connective, sides) => {
            let inner = match connective {
                Connective::And => joined(plain.operands(*connective), " & "),
                Connective::Or => joined(plain.operands(*connective), " | "),
                Connective::Implies => joined(sides.iter().collect(), " => "),
                Connective::Iff => joined(sides.iter().collect(), " <=> "),
            };
            format!("({inner})")
        }
        Plain::Compare(comparison, sides) => {
            let (name, sign) = match comparison {
                Comparison::Equal => ("", " = "),
                Comparison::Unequal => ("", " != "),
                Comparison::Less => ("$less", ", "),
                Comparison::AtMost => ("$lesseq", ", "),
                Comparison::Greater => ("$greater", ", "),
                Comparison::AtLeast => ("$greatereq", ", "),
            };
            format!("{name}({})", joined(sides.iter().collect(), sign))
        }
        Plain::Quantify(binder, level, ty, body) => {
            let sign = if *binder == Binder::ForAll { '!' } else { '?' };
            match ty {
                Type::Entity => format!("{sign} [X{}] : {}", level + 1, part(body)),
                _ => format!("{sign} [X{}: {}] : {}", level + 1, sort(ty), part(body)),
            }
        }
    }
}
