//! NLTK's feature structures, as they are written.

use rustc_hash::FxHashSet;
use smol_str::{SmolStr, format_smolstr};

use super::cursor::{Cursor, Read};
use super::logic::{self, Formula};
use crate::base::sort::StableSort;

/// The labels of the name before a structure and of the structure after its `/`.
pub(super) const TYPE: &str = "*type*";
pub(super) const SLASH: &str = "*slash*";

pub(super) const PROBABILITY: &str = "NLTK has no probability in a grammar with features";

/// In the order of their labels.
pub(super) type Features = Vec<(SmolStr, Value)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Text(SmolStr),
    /// A whole number, `+`, `-` or `None`, which Python tells from the text that is spelled alike.
    Literal(SmolStr),
    Variable(SmolStr),
    Structure(Features),
    List(Vec<Value>),
    /// `(1)[...]`: a value, and the variable that stands for `->(1)`.
    Tagged(SmolStr, Box<Value>),
    /// A tuple or a set. If it `joins`, its items had `+` between them.
    Sequence {
        is_set: bool,
        joins: bool,
        items: Vec<Value>,
    },
    Logic(Formula),
}

impl Value {
    /// Whether NLTK fills the value in and compares it whole, and never unifies its parts.
    pub(super) fn is_opaque(&self) -> bool {
        matches!(self, Value::Sequence { .. } | Value::Logic(_))
    }

    /// Visits the value and all in it that is unified, each with the label nearest above it.
    pub(super) fn walk<'a>(&'a self, label: &'a str, visit: &mut impl FnMut(&'a str, &'a Value)) {
        visit(label, self);
        match self {
            Value::Structure(features) => features
                .iter()
                .for_each(|(label, value)| value.walk(label, visit)),
            Value::List(items) => items.iter().for_each(|item| item.walk(label, visit)),
            Value::Tagged(_, value) => value.walk(label, visit),
            _ => {}
        }
    }

    /// The variables of this value itself, without those of the parts that `walk` visits.
    pub(super) fn variables(&self) -> Vec<&str> {
        let mut names = Vec::new();
        match self {
            Value::Variable(name) | Value::Tagged(name, _) => names.push(name.as_str()),
            Value::Sequence { items, .. } => {
                items
                    .iter()
                    .for_each(|item| item.walk("", &mut |_, part| names.extend(part.variables())));
            }
            Value::Logic(formula) => formula.walk(&mut |part| {
                if let Formula::Hole(name) = part {
                    names.push(name);
                }
            }),
            _ => {}
        }
        names
    }
}

pub(super) fn find<'a>(features: &'a Features, label: &str) -> Option<&'a Value> {
    features
        .binary_search_by(|(other, _)| other.as_str().cmp(label))
        .ok()
        .map(|at| &features[at].1)
}

/// Reads one category. Its tags are its own, so they are named after the place where it starts.
pub(super) fn category(cursor: &mut Cursor<'_>) -> Read<Value> {
    Reader {
        start: cursor.at,
        tags: FxHashSet::default(),
    }
    .structure(cursor)
}

struct Reader {
    start: usize,
    tags: FxHashSet<SmolStr>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn tag<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let mut ahead = *cursor;
    let digits = if ahead.eat("(") {
        ahead.take_while(|next| next.is_ascii_digit())
    } else {
        ""
    };
    (!digits.is_empty() && ahead.eat(")")).then(|| {
        *cursor = ahead;
        digits
    })
}

/// The name before a structure, with its `?` if it is a variable.
fn prefix<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.skip();
    let mut ahead = *cursor;
    let length =
        usize::from(ahead.eat("?")) + ahead.take_while(|next| is_word(next) || next == '-').len();
    let meets_arrow = cursor.rest[..length].ends_with('-') && ahead.rest.starts_with('>');
    cursor.take(length - usize::from(meets_arrow))
}

fn label<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    cursor.skip();
    cursor.take_while(|next| !next.is_whitespace() && !"()<>\"'-=[],".contains(next))
}

/// Whether what follows a `[` is features, and not the items of a list.
fn opens_features(mut ahead: Cursor<'_>) -> bool {
    let is_signed = ahead.eat("+") || ahead.eat("-");
    ahead.eat("]")
        || (!label(&mut ahead).is_empty() && (is_signed || ahead.eat("=") || ahead.eat("->")))
}

/// Items between commas, up to a `]`.
fn listed<'a>(
    cursor: &mut Cursor<'a>,
    mut item: impl FnMut(&mut Cursor<'a>) -> Read<()>,
) -> Read<()> {
    while !cursor.eat("]") {
        item(cursor)?;
        if !cursor.eat(",") && !cursor.rest.starts_with(']') {
            return cursor.unexpected("`,` or `]`");
        }
    }
    Ok(())
}

impl Reader {
    fn structure(&mut self, cursor: &mut Cursor<'_>) -> Read<Value> {
        let tag = tag(cursor).map(|digits| format_smolstr!("tag{digits} {}", self.start));
        if tag.as_ref().is_some_and(|tag| self.tags.contains(tag)) {
            return cursor.refuse("this tag is already in use");
        }
        self.tags.extend(tag.clone());
        let value = cursor.nested(|cursor| self.untagged(cursor))?;
        Ok(match tag {
            Some(tag) => Value::Tagged(tag, Box::new(value)),
            None => value,
        })
    }

    fn untagged(&mut self, cursor: &mut Cursor<'_>) -> Read<Value> {
        let start = *cursor;
        let name = prefix(cursor);
        let mut features = Features::new();
        if !name.is_empty() {
            let name = name
                .strip_prefix('?')
                .map_or(Value::Text(name.into()), |name| {
                    Value::Variable(name.into())
                });
            features.push((TYPE.into(), name));
        }
        if cursor.rest.starts_with('[') {
            cursor.take(1);
            if name.is_empty() && !opens_features(*cursor) {
                let mut items = Vec::new();
                listed(cursor, |cursor| {
                    self.shared_or_value(cursor).map(|item| items.push(item))
                })?;
                return Ok(Value::List(items));
            }
            listed(cursor, |cursor| {
                self.feature(cursor).map(|feature| features.push(feature))
            })?;
        } else if name.is_empty() {
            return cursor.unexpected("a category");
        }
        if cursor.eat("/") {
            features.push((SLASH.into(), self.structure(cursor)?));
        }
        features.stable_sort_by(|a, b| a.0.cmp(&b.0));
        match features.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => start.refuse(format!("the feature `{}` is given twice", pair[0].0)),
            None => Ok(Value::Structure(features)),
        }
    }

    fn feature(&mut self, cursor: &mut Cursor<'_>) -> Read<(SmolStr, Value)> {
        let sign = ["+", "-"].into_iter().find(|sign| cursor.eat(sign));
        let start = *cursor;
        let label = label(cursor);
        if label.is_empty() {
            return cursor.unexpected("the name of a feature");
        }
        if label.starts_with('*') && label.ends_with('*') && ![TYPE, SLASH].contains(&label) {
            return start.refuse(format!("`{label}` is not one of NLTK's special features"));
        }
        cursor.skip();
        let value = match sign {
            Some(sign) => Value::Literal(sign.into()),
            None if cursor.rest.starts_with("->") => self.shared_or_value(cursor)?,
            None if label.parse::<f64>().is_ok() && cursor.rest.starts_with(']') => {
                return start.refuse(PROBABILITY);
            }
            None => {
                cursor.expect("=")?;
                if [TYPE, SLASH].contains(&label) {
                    self.structure(cursor)?
                } else {
                    self.value(cursor)?
                }
            }
        };
        Ok((label.into(), value))
    }

    fn shared_or_value(&mut self, cursor: &mut Cursor<'_>) -> Read<Value> {
        if !cursor.eat("->") {
            return self.value(cursor);
        }
        let start = *cursor;
        match tag(cursor).map(|digits| format_smolstr!("tag{digits} {}", self.start)) {
            Some(tag) if self.tags.contains(&tag) => Ok(Value::Variable(tag)),
            _ => start.unexpected("a tag that is set earlier in this category"),
        }
    }

    fn value(&mut self, cursor: &mut Cursor<'_>) -> Read<Value> {
        cursor.skip();
        let mut ahead = *cursor;
        tag(&mut ahead);
        prefix(&mut ahead);
        if ahead.rest.starts_with('[') {
            return self.structure(cursor);
        }
        let mut ahead = *cursor;
        let is_variable = ahead.eat("?");
        let is_negative = ahead.eat("-");
        let word = ahead.take_while(is_word);
        let is_quoted = ahead.rest.starts_with(['\'', '"']) && ahead.at - cursor.at == word.len();
        if is_quoted && ["", "u", "r", "ur"].contains(&&*word.to_lowercase()) {
            *cursor = ahead;
            return string(cursor, word.ends_with(['r', 'R']));
        }
        let value = match word {
            "" if cursor.eat("<") => return formula(cursor),
            "" if cursor.eat("(") => return cursor.nested(|cursor| self.sequence(cursor, ")")),
            "" if cursor.eat("{") => return cursor.nested(|cursor| self.sequence(cursor, "}")),
            "" => return cursor.unexpected("a value"),
            _ if !is_variable && word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Value::Literal(match word.trim_start_matches('0') {
                    "" => "0".into(),
                    digits => format_smolstr!("{}{digits}", if is_negative { "-" } else { "" }),
                })
            }
            _ if is_negative => return cursor.unexpected("a value"),
            _ if is_variable => Value::Variable(word.into()),
            "True" => Value::Literal("+".into()),
            "False" => Value::Literal("-".into()),
            "None" => Value::Literal(word.into()),
            _ => Value::Text(word.into()),
        };
        *cursor = ahead;
        Ok(value)
    }

    fn sequence(&mut self, cursor: &mut Cursor<'_>, close: &str) -> Read<Value> {
        let mut items = Vec::new();
        let mut joins = false;
        cursor.eat("/");
        while !cursor.eat(close) {
            items.push(self.value(cursor)?);
            if cursor.eat("+") {
                joins = true;
            } else if !cursor.eat(",") && !cursor.rest.starts_with(close) {
                return cursor.unexpected(&format!("`,`, `+` or `{close}`"));
            }
        }
        Ok(Value::Sequence {
            is_set: close == "}",
            joins,
            items,
        })
    }
}

/// A string as Python writes it, from its opening quote.
fn string(cursor: &mut Cursor<'_>, is_raw: bool) -> Read<Value> {
    let start = *cursor;
    let is_triple = ["'''", "\"\"\""]
        .iter()
        .any(|quotes| cursor.rest.starts_with(quotes));
    let close = cursor.take(if is_triple { 3 } else { 1 });
    let mut text = String::new();
    while !cursor.rest.starts_with(close) {
        let mut characters = cursor.rest.chars();
        let (length, skipped) = match (characters.next(), characters.next()) {
            (None, _) => return start.refuse("this quote is not closed"),
            (Some('\\'), Some('\\' | '\'' | '"')) => (2, usize::from(!is_raw)),
            (Some('\\'), Some(next)) if !is_raw && "abfnrtvxuUN01234567".contains(next) => {
                return cursor.refuse(format!(
                    "the escape `\\{next}` cannot be translated; write the character"
                ));
            }
            (Some(character), _) => (character.len_utf8(), 0),
        };
        text.push_str(&cursor.take(length)[skipped..]);
    }
    cursor.take(close.len());
    Ok(Value::Text(text.into()))
}

/// What follows a `<`, up to the first `>` that ends no arrow.
fn formula(cursor: &mut Cursor<'_>) -> Read<Value> {
    let rest = cursor.rest;
    let Some((end, _)) = rest
        .match_indices('>')
        .find(|(at, _)| !rest[..*at].ends_with('-'))
    else {
        return cursor.refuse("this formula has no closing `>`");
    };
    let mut formula = logic::read(cursor.part(end))?;
    cursor.take(1);
    // `<app(?f, ?x)>` is an older way to write `<?f(?x)>`.
    if let Formula::Application(parts) = &mut formula
        && matches!(&parts[..], [Formula::Constant(name), Formula::Hole(_), Formula::Hole(_)] if name == "app")
    {
        parts.remove(0);
    }
    Ok(Value::Logic(formula))
}
