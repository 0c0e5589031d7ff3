//! The printer behind Unicode, ASCII and LaTeX, which differ only in their symbols.

use super::bound_names::BoundNames;
use crate::base::budget::deep;
use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::types::Type;

/// The symbols of a notation, each with the spaces around it.
pub(super) struct Symbols {
    /// λ, ∀, ∃ and ι.
    pub(super) binders: [&'static str; 4],
    pub(super) between_variables: &'static str,
    pub(super) before_type: &'static str,
    pub(super) before_body: &'static str,
    pub(super) not: &'static str,
    /// ∧, ∨, → and ↔.
    pub(super) connectives: [&'static str; 4],
    /// =, ≠, <, ≤, > and ≥.
    pub(super) comparisons: [&'static str; 6],
    /// False and true.
    pub(super) truth_values: [&'static str; 2],
    pub(super) count: &'static str,
    pub(super) projections: [&'static str; 2],
    pub(super) pair_brackets: [&'static str; 2],
    pub(super) times: &'static str,
    /// Writes the name of a variable or of a base type.
    pub(super) variable: fn(&str) -> String,
}

pub(super) const UNICODE: Symbols = Symbols {
    binders: ["λ", "∀", "∃", "ι"],
    between_variables: " ",
    before_type: ":",
    before_body: ". ",
    not: "¬",
    connectives: [" ∧ ", " ∨ ", " → ", " ↔ "],
    comparisons: [" = ", " ≠ ", " < ", " ≤ ", " > ", " ≥ "],
    truth_values: ["⊥", "⊤"],
    count: "count",
    projections: ["π1", "π2"],
    pair_brackets: ["⟨", "⟩"],
    times: " × ",
    variable: str::to_owned,
};

pub(super) const ASCII: Symbols = Symbols {
    binders: ["\\", "all ", "exists ", "iota "],
    not: "-",
    connectives: [" & ", " | ", " -> ", " <-> "],
    comparisons: [" = ", " != ", " < ", " <= ", " > ", " >= "],
    truth_values: ["$false", "$true"],
    projections: ["pi1", "pi2"],
    pair_brackets: ["<", ">"],
    times: " * ",
    ..UNICODE
};

impl Symbols {
    pub(super) fn write_type(&self, ty: &Type) -> String {
        ty.spell(
            self.connectives[Connective::Implies as usize],
            self.times,
            &self.variable,
        )
    }
}

/// When a bound variable shows its type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Annotations {
    Never,
    /// Where the reader could otherwise infer another type.
    WhereNeeded,
}

pub(super) fn write(
    formula: &Formula,
    symbols: &Symbols,
    constant: &dyn Fn(&str) -> String,
    annotations: Annotations,
) -> String {
    let mut printer = Printer {
        text: String::new(),
        symbols,
        constant,
        annotations,
        names: BoundNames::new(formula),
    };
    printer.write(formula, Position::Whole);
    printer.text
}

/// What stands around a subformula, which decides whether it needs brackets.
#[derive(Clone, Copy)]
enum Position {
    /// The whole formula, or the body of one of the λs that it begins with.
    Whole,
    /// Its operators must bind at least as tightly as `strength`. If `is_last`, nothing follows it
    /// that a binder would reach over.
    Operand { strength: u8, is_last: bool },
}

const ENCLOSED: Position = Position::Operand {
    strength: 0,
    is_last: true,
};
const NEGATION: u8 = 5;
const COMPARISON: u8 = 6;
const APPLICATION: u8 = 7;

fn connective_strength(connective: Connective) -> u8 {
    match connective {
        Connective::Iff => 1,
        Connective::Implies => 2,
        Connective::Or => 3,
        Connective::And => 4,
    }
}

struct Printer<'a> {
    text: String,
    symbols: &'a Symbols,
    constant: &'a dyn Fn(&str) -> String,
    annotations: Annotations,
    names: BoundNames,
}

impl Printer<'_> {
    fn write(&mut self, formula: &Formula, position: Position) {
        let (strength, is_last) = match position {
            Position::Whole => (0, true),
            Position::Operand { strength, is_last } => (strength, is_last),
        };
        let needs_brackets = match formula.term() {
            Term::Bind(..) => !is_last || strength > NEGATION,
            Term::Connect(connective, ..) => connective_strength(*connective) < strength,
            Term::Not(_) => NEGATION < strength,
            Term::Compare(..) => COMPARISON < strength,
            _ => false,
        };
        if needs_brackets {
            self.write_in_brackets(formula);
        } else {
            let is_whole = matches!(position, Position::Whole);
            deep(|| self.write_bare(formula, is_last, is_whole));
        }
    }

    fn write_in_brackets(&mut self, formula: &Formula) {
        self.text.push('(');
        self.write(formula, ENCLOSED);
        self.text.push(')');
    }

    fn write_operand(&mut self, formula: &Formula, strength: u8, is_last: bool) {
        self.write(formula, Position::Operand { strength, is_last });
    }

    fn write_bare(&mut self, formula: &Formula, is_last: bool, is_whole: bool) {
        let symbols = self.symbols;
        match formula.term() {
            Term::Variable(index) => self.text += &(symbols.variable)(&self.names.of(*index)),
            Term::Constant(name, _) => self.text += &(self.constant)(name),
            Term::Number(number) => self.text += &number.to_string(),
            Term::Truth(value) => self.text += symbols.truth_values[usize::from(*value)],
            Term::Apply(..) => self.write_application(formula),
            Term::Bind(binder, ..) => self.write_binding(*binder, formula, is_whole),
            Term::Not(body) => {
                self.text += symbols.not;
                match body.term() {
                    // `¬x = y` would read back, but misleads.
                    Term::Compare(..) => self.write_in_brackets(body),
                    _ => self.write_operand(body, NEGATION, is_last),
                }
            }
            Term::Connect(connective, left, right) => {
                let strength = connective_strength(*connective);
                let (left_strength, right_strength) = match connective {
                    Connective::And | Connective::Or => (strength, strength + 1),
                    Connective::Implies => (strength + 1, strength),
                    Connective::Iff => (strength + 1, strength + 1),
                };
                self.write_operand(left, left_strength, false);
                self.text += symbols.connectives[*connective as usize];
                self.write_operand(right, right_strength, is_last);
            }
            Term::Compare(comparison, left, right) => {
                self.write_operand(left, APPLICATION, false);
                self.text += symbols.comparisons[*comparison as usize];
                self.write_operand(right, APPLICATION, false);
            }
            Term::Count(set) => self.write_built_in(symbols.count, set),
            Term::First(pair) => self.write_built_in(symbols.projections[0], pair),
            Term::Second(pair) => self.write_built_in(symbols.projections[1], pair),
            Term::Pair(first, second) => {
                self.text += symbols.pair_brackets[0];
                self.write_half(first);
                self.text += ", ";
                self.write_half(second);
                self.text += symbols.pair_brackets[1];
            }
        }
    }

    fn write_built_in(&mut self, name: &str, argument: &Formula) {
        self.text += name;
        self.write_in_brackets(argument);
    }

    /// In ASCII a bare `>` would close the pair.
    fn write_half(&mut self, half: &Formula) {
        if self.symbols.pair_brackets[1] == ">" && has_greater_sign(half) {
            self.write_in_brackets(half);
        } else {
            self.write(half, ENCLOSED);
        }
    }

    /// `f(a, b)`, but `(λx y. A)(a)(b)`, where each argument is a step of reduction.
    fn write_application(&mut self, formula: &Formula) {
        let (head, arguments) = formula.spine();
        self.write_operand(head, APPLICATION, false);
        let separator = if matches!(head.term(), Term::Bind(..)) {
            ")("
        } else {
            ", "
        };
        self.text.push('(');
        for (index, argument) in arguments.iter().enumerate() {
            if index > 0 {
                self.text += separator;
            }
            self.write(argument, ENCLOSED);
        }
        self.text.push(')');
    }

    /// A run of one binder, as `λx y. A`.
    fn write_binding(&mut self, binder: Binder, formula: &Formula, is_whole: bool) {
        let is_whole = is_whole && binder == Binder::Lambda;
        self.text += self.symbols.binders[binder as usize];
        let mut rest = formula;
        let mut entered = 0;
        while let Term::Bind(next, bound, body) = rest.term()
            && *next == binder
        {
            if entered > 0 {
                self.text += self.symbols.between_variables;
            }
            self.text += &(self.symbols.variable)(&self.names.enter_binder(bound));
            if self.annotations == Annotations::WhereNeeded
                && !is_evident(&bound.ty, body, is_whole)
            {
                self.write_annotation(&bound.ty);
            }
            entered += 1;
            rest = body;
        }
        self.text += self.symbols.before_body;
        self.write(rest, if is_whole { Position::Whole } else { ENCLOSED });
        for _ in 0..entered {
            self.names.leave();
        }
    }

    fn write_annotation(&mut self, ty: &Type) {
        self.text += self.symbols.before_type;
        let written = self.symbols.write_type(ty);
        match ty.base_name() {
            Some(_) => self.text += &written,
            None => self.text += &format!("({written})"),
        }
    }
}

fn has_greater_sign(formula: &Formula) -> bool {
    match formula.term() {
        Term::Compare(Comparison::Greater | Comparison::AtLeast, ..) => true,
        Term::Apply(..) | Term::Pair(..) | Term::Count(_) => false,
        term => term.parts().any(|part| deep(|| has_greater_sign(part))),
    }
}

/// Whether the reader will infer this type for the variable that is bound around `body`: it is `e`,
/// or it is a relation among entities and the body asserts it of some. `is_whole` says that only
/// λs stand above the body, so that the reader takes it to end in `t`.
fn is_evident(ty: &Type, body: &Formula, is_whole: bool) -> bool {
    if *ty == Type::Entity {
        return true;
    }
    if *ty.result() != Type::Truth || ty.arguments().any(|argument| *argument != Type::Entity) {
        return false;
    }
    let arity = ty.arguments().count();
    is_asserted(body, 0, arity, is_whole && arity > 0)
}

/// Whether the variable, given `arity` arguments, stands where only a proposition can.
fn is_asserted(formula: &Formula, variable: u32, arity: usize, is_proposition: bool) -> bool {
    if formula.open() <= variable {
        return false;
    }
    let (head, arguments) = formula.spine();
    if is_proposition
        && arguments.len() == arity
        && matches!(head.term(), Term::Variable(index) if *index == variable)
    {
        return true;
    }
    let (variable, is_proposition) = match formula.term() {
        Term::Bind(Binder::Lambda, ..) => (variable + 1, is_proposition),
        Term::Bind(..) => (variable + 1, true),
        Term::Not(_) | Term::Connect(..) => (variable, true),
        _ => (variable, false),
    };
    let mut parts = formula.term().parts();
    parts.any(|part| deep(|| is_asserted(part, variable, arity, is_proposition)))
}
