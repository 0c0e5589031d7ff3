//! A value as JSON, which is also what decides whether two meanings are the same.

use std::borrow::Cow;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Form, Outline, Part, Symbol};
use crate::base::budget::deep;
use crate::base::sort::StableSort;

impl Part<'_> {
    pub(crate) fn json(self) -> String {
        let mut out = String::with_capacity(1024);
        self.push_json(&mut out);
        out
    }

    pub(crate) fn push_json(self, out: &mut String) {
        write(self, out, 0);
    }
}

impl Outline {
    /// A text that is equal for values that differ only in numbering and in the order of sets.
    pub(crate) fn identity(&self) -> String {
        let mut identity = Identity {
            out: String::new(),
            numbers: FxHashMap::default(),
        };
        identity.write(self.root());
        identity.out
    }
}

/// Writes a text as a JSON string.
#[inline]
pub(crate) fn string(text: &str, out: &mut String) {
    let is_special = |byte: u8| (byte < 0x20) | (byte == b'"') | (byte == b'\\');
    if text
        .bytes()
        .fold(false, |found, byte| found | is_special(byte))
    {
        out.push_str(&serde_json::to_string(text).unwrap_or_default());
    } else {
        out.push('"');
        out.push_str(text);
        out.push('"');
    }
}

/// Writes a key and a number, without the cost of a formatter.
fn numbered(key: &str, number: u32, out: &mut String) {
    out.push_str(key);
    push_number(number, out);
    out.push(',');
}

pub(crate) fn push_number(number: u32, out: &mut String) {
    if number >= 10 {
        push_number(number / 10, out);
    }
    out.push(char::from(b'0' + (number % 10) as u8));
}

fn array<'a>(parts: impl Iterator<Item = Part<'a>>, out: &mut String, depth: usize) {
    out.push('[');
    for (position, part) in parts.enumerate() {
        if position > 0 {
            out.push(',');
        }
        write(part, out, depth);
    }
    out.push(']');
}

fn write(part: Part<'_>, out: &mut String, depth: usize) {
    match part.form() {
        Form::Symbol => string(&part.name(), out),
        Form::Bottom => out.push_str("null"),
        _ if depth % 32 == 31 => deep(|| compound(part, out, depth + 1)),
        _ => compound(part, out, depth + 1),
    }
}

fn compound(part: Part<'_>, out: &mut String, depth: usize) {
    let mut children = part.children();
    if part.form() == Form::List && part.tag().is_none() {
        return array(children, out, depth);
    }
    out.push('{');
    if let Some(tag) = part.tag() {
        numbered("\"$id\":", tag, out);
    }
    let member = |key: &str, value: Option<Part<'_>>, out: &mut String| {
        if let Some(value) = value {
            out.push_str(key);
            write(value, out, depth);
            out.push(',');
        }
    };
    match part.form() {
        Form::Variable => {
            numbered("\"$var\":", part.number(), out);
            member("\"$below\":", children.next(), out);
        }
        Form::Reference => numbered("\"$ref\":", part.number(), out),
        Form::Structure => {
            if part.symbol() != Symbol::TOP {
                out.push_str("\"$sort\":");
                string(&part.name(), out);
                out.push(',');
            }
            for child in children {
                let label = child.label();
                // A user's label must not pass for one of ours.
                if label.starts_with('$') && child.label_symbol() > Symbol::LABELLED {
                    string(&format!("${label}"), out);
                } else {
                    string(&label, out);
                }
                member(":", Some(child), out);
            }
        }
        Form::Function => {
            member("\"var\":", children.next(), out);
            member("\"val\":", children.next(), out);
        }
        Form::Term => {
            member("\"$fn\":", children.next(), out);
            out.push_str("\"$args\":");
            array(children, out, depth);
        }
        form => {
            out.push_str(match form {
                Form::Set | Form::OpenSet => "\"$set\":",
                Form::Disjunction => "\"$or\":",
                _ => "\"$list\":",
            });
            let open = matches!(form, Form::OpenList | Form::OpenSet);
            let elements = children.clone().count() - usize::from(open);
            array(children.by_ref().take(elements), out, depth);
            member(",\"$tail\":", children.next(), out);
        }
    }
    if out.ends_with(',') {
        out.pop();
    }
    out.push('}');
}

struct Identity {
    out: String,
    /// New numbers, for variables (`true`) and tags, in the order in which they are met.
    numbers: FxHashMap<(bool, u32), usize>,
}

impl Identity {
    /// A hash of the upper levels of a part, by which the elements of a set are put in order.
    fn shape(&self, part: Part<'_>, levels: usize) -> u64 {
        use std::hash::BuildHasher;
        let part = part.follow();
        let mut children: Vec<(Cow<'_, str>, u64)> = Vec::new();
        if levels > 0 {
            children.extend(
                part.children()
                    .map(|c| (c.label(), self.shape(c, levels - 1))),
            );
        }
        if matches!(part.form(), Form::Set | Form::OpenSet | Form::Structure) {
            children.sort_unstable();
        }
        // What was met before the set tells its elements apart, whatever their order.
        let known = self
            .numbers
            .get(&(part.form() == Form::Variable, part.number()));
        rustc_hash::FxBuildHasher.hash_one((part.form(), part.name(), known, children))
    }

    fn write(&mut self, part: Part<'_>) {
        string(&part.label(), &mut self.out);
        let part = part.follow();
        if part.number() > 0 {
            let fresh = self.numbers.len();
            let number = *self
                .numbers
                .entry((part.form() == Form::Variable, part.number()))
                .or_insert(fresh);
            let _ = write!(self.out, "#{number} ");
            if number != fresh {
                return;
            }
        }
        let _ = write!(self.out, "{}(", part.form() as u8);
        string(&part.name(), &mut self.out);
        let mut children: Vec<Part<'_>> = part.children().collect();
        if matches!(part.form(), Form::Set | Form::OpenSet) {
            let elements = children.len() - usize::from(part.form() == Form::OpenSet);
            children[..elements].stable_sort_by_cached_key(|element| self.shape(*element, 6));
        }
        children.stable_sort_by_key(|child| child.label());
        deep(|| children.into_iter().for_each(|child| self.write(child)));
        self.out.push(')');
    }
}
