//! Plain many-sorted first-order logic, which is what TPTP and SMT-LIB can both say.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::counts::expand_count;
use super::descriptions::truth_condition;
use crate::base::budget::{Budget, MEANING_SIZE, Meter, deep};
use crate::logic::formula::{Binder, Comparison, Connective, Formula, Term};
use crate::logic::opaque::Shape;
use crate::logic::types::Type;

/// The largest count that is written out. Its members must differ pairwise.
const LARGEST_COUNT: i64 = 50;

/// A formula or a term.
pub(super) enum Plain {
    Truth(bool),
    Number(i64),
    /// A variable, by the number of binders above its own.
    Variable(usize),
    /// A symbol of the vocabulary, by its index, with its arguments.
    Apply(usize, Vec<Plain>),
    Not(Box<Plain>),
    Connect(Connective, Box<[Plain; 2]>),
    Compare(Comparison, Box<[Plain; 2]>),
    /// `∀` or `∃`, with the variable's level and sort.
    Quantify(Binder, usize, Type, Box<Plain>),
}

pub(super) struct Symbol {
    /// A name that the notation can use, and that no other symbol has.
    pub(super) identifier: String,
    /// How it is written in our own notation, with `_` for its arguments if one of them is opaque.
    pub(super) original: String,
    pub(super) arguments: Vec<Type>,
    pub(super) result: Type,
}

/// The symbols and the sorts of some formulas.
pub(super) struct Vocabulary {
    pub(super) symbols: Vec<Symbol>,
    pub(super) sorts: Vec<Type>,
    /// Makes a name fit the notation.
    identifier: fn(&str) -> String,
    indexes: FxHashMap<(SmolStr, Vec<Option<Shape>>), usize>,
    taken: FxHashSet<String>,
    binders: Vec<Type>,
    parts: usize,
}

impl Vocabulary {
    pub(super) fn new(identifier: fn(&str) -> String) -> Self {
        Vocabulary {
            symbols: Vec::new(),
            sorts: Vec::new(),
            identifier,
            indexes: FxHashMap::default(),
            taken: FxHashSet::default(),
            binders: Vec::new(),
            parts: 0,
        }
    }

    /// Translates any closed formula, or says why it is not first-order.
    pub(super) fn translate(&mut self, formula: &Formula) -> Result<Plain, String> {
        if formula.open() > 0 || formula.ty() != Type::Truth {
            return Err(format!(
                "it has type {}, and only a proposition can be written",
                formula.ty()
            ));
        }
        let mut meter = Meter::new(Budget::default());
        let condition = formula
            .normalise(&mut meter)
            .and_then(|normal| truth_condition(&normal, &mut meter));
        self.plain(&condition.map_err(|limit| limit.to_string())?)
    }

    /// Translates a β-normal formula that has no descriptions.
    pub(super) fn plain(&mut self, formula: &Formula) -> Result<Plain, String> {
        self.parts += 1;
        if self.parts > 10 * MEANING_SIZE {
            return Err(
                "it is too large when its counts and descriptions are written out".to_owned(),
            );
        }
        deep(|| self.plain_term(formula))
    }

    fn both(&mut self, left: &Formula, right: &Formula) -> Result<Box<[Plain; 2]>, String> {
        Ok(Box::new([self.plain(left)?, self.plain(right)?]))
    }

    fn plain_term(&mut self, formula: &Formula) -> Result<Plain, String> {
        if let Some(expanded) = expand_count(formula, LARGEST_COUNT, &mut self.binders) {
            return self.plain(&expanded);
        }
        Ok(match formula.term() {
            Term::Truth(value) => Plain::Truth(*value),
            Term::Number(number) => {
                self.use_sort(&Type::Number)?;
                Plain::Number(*number)
            }
            Term::Variable(index) => Plain::Variable(self.binders.len() - 1 - *index as usize),
            Term::Not(body) => Plain::Not(Box::new(self.plain(body)?)),
            Term::Connect(connective, left, right) => {
                Plain::Connect(*connective, self.both(left, right)?)
            }
            Term::Compare(comparison, left, right) => match left.type_under(&mut self.binders) {
                Type::Function(_) => {
                    let expanded = formula.extensionally(&mut self.binders);
                    self.plain(&expanded)?
                }
                Type::Truth if *comparison == Comparison::Equal => {
                    Plain::Connect(Connective::Iff, self.both(left, right)?)
                }
                Type::Truth => Plain::Not(Box::new(Plain::Connect(
                    Connective::Iff,
                    self.both(left, right)?,
                ))),
                _ => Plain::Compare(*comparison, self.both(left, right)?),
            },
            Term::Bind(binder @ (Binder::ForAll | Binder::Exists), bound, body) => {
                self.quantified(*binder, &bound.ty, body)?
            }
            Term::Count(_) => {
                return Err(format!(
                    "a count can be written only beside a numeral, up to {LARGEST_COUNT}"
                ));
            }
            _ => self.application(formula)?,
        })
    }

    fn use_sort(&mut self, ty: &Type) -> Result<(), String> {
        if !ty.is_sort() {
            return Err(format!(
                "first-order logic has no variables or values of type {ty}"
            ));
        }
        if !self.sorts.contains(ty) {
            self.sorts.push(ty.clone());
        }
        Ok(())
    }

    fn quantified(&mut self, binder: Binder, ty: &Type, body: &Formula) -> Result<Plain, String> {
        self.use_sort(ty)?;
        let level = self.binders.len();
        self.binders.push(ty.clone());
        let mut body = self.plain(body)?;
        self.binders.pop();
        if *ty == Type::Number {
            let connective = if binder == Binder::ForAll {
                Connective::Implies
            } else {
                Connective::And
            };
            body = Plain::Connect(
                connective,
                Box::new([is_natural(Plain::Variable(level)), body]),
            );
        }
        Ok(Plain::Quantify(binder, level, ty.clone(), Box::new(body)))
    }

    fn application(&mut self, formula: &Formula) -> Result<Plain, String> {
        let (head, given) = formula.spine();
        let Term::Constant(name, ty) = head.term() else {
            return Err("first-order logic has no pairs, and no functions as values".to_owned());
        };
        let mut shapes = Vec::new();
        let mut sorts = Vec::new();
        let mut arguments = Vec::new();
        for (argument, ty) in given.iter().zip(ty.arguments()) {
            if ty.is_sort() {
                shapes.push(None);
                sorts.push(ty.clone());
                arguments.push(self.plain(argument)?);
                continue;
            }
            let (shape, holes) = Shape::split(argument, &self.binders);
            sorts.extend(shape.hole_types());
            shapes.push(Some(shape));
            for hole in holes {
                arguments.push(self.plain(&hole)?);
            }
        }
        if *ty.result() != Type::Truth {
            self.use_sort(ty.result())?;
        }
        Ok(Plain::Apply(
            self.symbol(name, shapes, sorts, ty.result()),
            arguments,
        ))
    }

    fn symbol(
        &mut self,
        name: &SmolStr,
        shapes: Vec<Option<Shape>>,
        arguments: Vec<Type>,
        result: &Type,
    ) -> usize {
        let key = (name.clone(), shapes);
        if let Some(index) = self.indexes.get(&key) {
            return *index;
        }
        let mut original = name.to_string();
        if key.1.iter().any(Option::is_some) {
            let text = |shape: &Option<Shape>| match shape {
                Some(shape) => shape.text().with_entities(std::iter::repeat("_")),
                None => "_".to_owned(),
            };
            original += &format!(
                "({})",
                key.1.iter().map(text).collect::<Vec<_>>().join(", ")
            );
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut identifiers = std::iter::once(name.to_string())
            .chain(numbered)
            .map(|name| (self.identifier)(&name));
        let identifier = identifiers
            .find(|identifier| !self.taken.contains(identifier))
            .unwrap_or_default();
        self.taken.insert(identifier.clone());
        let result = result.clone();
        self.symbols.push(Symbol {
            identifier,
            original,
            arguments,
            result,
        });
        self.indexes.insert(key, self.symbols.len() - 1);
        self.symbols.len() - 1
    }

    /// That no function gives a negative number, which the provers' integers would allow.
    pub(super) fn number_axioms(&self) -> Vec<Plain> {
        let numeric = self
            .symbols
            .iter()
            .enumerate()
            .filter(|(_, symbol)| symbol.result == Type::Number);
        let axiom = |(index, symbol): (usize, &Symbol)| {
            let value = Plain::Apply(
                index,
                (0..symbol.arguments.len()).map(Plain::Variable).collect(),
            );
            symbol
                .arguments
                .iter()
                .enumerate()
                .rfold(is_natural(value), |body, (level, sort)| {
                    Plain::Quantify(Binder::ForAll, level, sort.clone(), Box::new(body))
                })
        };
        numeric.map(axiom).collect()
    }

    /// Comment lines that say what each renamed symbol stands for.
    pub(super) fn legend(&self, comment: char) -> String {
        let renamed = self
            .symbols
            .iter()
            .filter(|symbol| symbol.identifier.trim_matches(['\'', '|']) != symbol.original);
        let line = |symbol: &Symbol| {
            let original = symbol.original.replace(char::is_control, " ");
            format!("{comment} {} is {original}\n", symbol.identifier)
        };
        renamed.map(line).collect()
    }
}

fn is_natural(number: Plain) -> Plain {
    Plain::Compare(Comparison::AtLeast, Box::new([number, Plain::Number(0)]))
}

impl Plain {
    /// The operands of a chain of `∧` or of `∨`, left to right.
    pub(super) fn operands(&self, connective: Connective) -> Vec<&Plain> {
        let mut operands = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next {
                Plain::Connect(found, sides) if *found == connective => {
                    pending.extend(sides.iter().rev())
                }
                other => operands.push(other),
            }
        }
        operands
    }
}

/// A name in ASCII letters, digits and `_`, with the code of any other character.
pub(super) fn in_ascii(name: &str) -> String {
    let spelled = |character: char| match character {
        _ if character.is_ascii_alphanumeric() => character.to_string(),
        _ if character.is_ascii() => "_".to_owned(),
        _ => format!("u{:x}", character as u32),
    };
    name.chars().map(spelled).collect()
}

/// A problem to be written out: named assumptions, and what is to follow from them.
pub(in crate::logic) struct Sequent {
    pub(in crate::logic) assumptions: Vec<(String, Formula)>,
    pub(in crate::logic) conjecture: Formula,
}
