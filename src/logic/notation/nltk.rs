//! NLTK's notation. Its binders reach less far than ours, and it tells variables from constants by
//! their spelling, so everything is bracketed and variables are renamed.

use super::bound_names::BoundNames;
use crate::base::budget::deep;
use crate::logic::formula::{Binder, Bound, Comparison, Connective, Formula, Term};
use crate::logic::names::is_plain_name;
use crate::logic::types::Type;

pub(super) fn write(formula: &Formula) -> Result<String, String> {
    let mut printer = Printer {
        text: String::new(),
        names: BoundNames::new(formula),
    };
    printer.write(formula)?;
    Ok(printer.text)
}

/// `<e,t>`. NLTK has no pairs.
pub(super) fn write_type(ty: &Type) -> Option<String> {
    match ty.as_function() {
        Some((argument, result)) => {
            let argument = deep(|| write_type(argument))?;
            Some(format!("<{argument},{}>", deep(|| write_type(result))?))
        }
        None => ty.base_name().map(str::to_owned),
    }
}

/// The letter of a name that NLTK takes for a variable: one letter, and then only digits.
fn variable_letter(name: &str) -> Option<char> {
    let mut characters = name.chars();
    let letter = characters.next().filter(char::is_ascii_alphabetic)?;
    characters
        .all(|digit| digit.is_ascii_digit())
        .then_some(letter)
}

/// Only a capital can be applied.
fn variable_name(bound: &Bound) -> &str {
    let is_function = bound.ty.as_function().is_some();
    match variable_letter(&bound.name) {
        Some(letter) if letter.is_ascii_uppercase() || !is_function => &bound.name,
        _ if is_function => "P",
        _ => bound.ty.variable_name(),
    }
}

struct Printer {
    text: String,
    names: BoundNames,
}

impl Printer {
    fn write(&mut self, formula: &Formula) -> Result<(), String> {
        deep(|| self.write_term(formula))
    }

    fn write_term(&mut self, formula: &Formula) -> Result<(), String> {
        match formula.term() {
            Term::Variable(index) => self.text += &self.names.of(*index),
            Term::Constant(name, ty) => self.write_constant(name, ty)?,
            Term::Truth(true) => self.text += "(all x.(x = x))",
            Term::Truth(false) => self.text += "(exists x.-(x = x))",
            Term::Apply(..) => self.write_application(formula)?,
            Term::Bind(binder, bound, body) => {
                self.text += match binder {
                    Binder::Lambda => "\\",
                    Binder::ForAll => "all ",
                    Binder::Exists => "exists ",
                    Binder::Iota => "iota ",
                };
                self.text += &self.names.enter(variable_name(bound));
                self.text.push('.');
                self.write(body)?;
                self.names.leave();
            }
            Term::Not(body) => {
                self.text.push('-');
                self.write(body)?;
            }
            Term::Connect(connective, left, right) => {
                let sign = match connective {
                    Connective::And => " & ",
                    Connective::Or => " | ",
                    Connective::Implies => " -> ",
                    Connective::Iff => " <-> ",
                };
                self.text.push('(');
                self.write(left)?;
                self.text += sign;
                self.write(right)?;
                self.text.push(')');
            }
            Term::Compare(comparison, left, right) if comparison.is_equality() => {
                self.text += if *comparison == Comparison::Equal {
                    "("
                } else {
                    "-("
                };
                self.write_closed_off(left)?;
                self.text += " = ";
                self.write_closed_off(right)?;
                self.text.push(')');
            }
            Term::Number(_) | Term::Count(_) | Term::Compare(..) => {
                return Err("NLTK's logic has no numbers".to_owned());
            }
            Term::Pair(..) | Term::First(_) | Term::Second(_) => {
                return Err("NLTK's logic has no pairs".to_owned());
            }
        }
        Ok(())
    }

    fn write_constant(&mut self, name: &str, ty: &Type) -> Result<(), String> {
        let is_individual_variable =
            variable_letter(name).is_some_and(|letter| letter.is_ascii_lowercase());
        if is_individual_variable && ty.as_function().is_some() {
            return Err(format!(
                "NLTK takes `{name}` for an individual, which cannot be applied"
            ));
        }
        // NLTK has no quotes. These are plain names there, though not here.
        let is_name =
            |word: &str| is_plain_name(word) || word == "count" || word.parse::<u64>().is_ok();
        if !is_name(name) {
            return Err(format!("NLTK has no way to write the name `{name}`"));
        }
        self.text += name;
        Ok(())
    }

    /// Brackets what would reach over the text that follows it.
    fn write_closed_off(&mut self, formula: &Formula) -> Result<(), String> {
        if !matches!(
            formula.term(),
            Term::Bind(..) | Term::Not(_) | Term::Compare(Comparison::Unequal, ..)
        ) {
            return self.write(formula);
        }
        self.text.push('(');
        self.write(formula)?;
        self.text.push(')');
        Ok(())
    }

    fn write_application(&mut self, formula: &Formula) -> Result<(), String> {
        let (head, arguments) = formula.spine();
        if matches!(head.term(), Term::Bind(Binder::Iota, ..)) {
            return Err("NLTK cannot apply a description".to_owned());
        }
        self.write_closed_off(head)?;
        self.text.push('(');
        for (index, argument) in arguments.iter().enumerate() {
            if index > 0 {
                self.text.push(',');
            }
            self.write(argument)?;
        }
        self.text.push(')');
        Ok(())
    }
}
