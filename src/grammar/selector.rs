//! Selectors: the questions that a `weigh` declaration asks about words and their neighbours.

use crate::base::text::Problem;
use crate::syntax::tree::{Form, Meaning, Name};

/// A selector's answer. Text is hashed, so tables and sentences need no dictionary in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value(pub(crate) u64);

impl Value {
    /// The answer where there is no such word, written `""`.
    pub(crate) const NONE: Value = Value(0);

    pub(crate) fn of(text: &str) -> Value {
        let mut characters = text.chars();
        match (characters.next(), characters.next()) {
            (None, _) => Value::NONE,
            (Some(only), None) => Value::from(only),
            _ => Value(
                text.chars()
                    .fold(1, |key, character| mix(key, Value::from(character)))
                    | 1 << 63,
            ),
        }
    }

    pub(crate) fn digit(number: usize) -> Value {
        Value(u64::from(b'0') + number.min(9) as u64)
    }
}

impl From<char> for Value {
    fn from(character: char) -> Value {
        Value(character.into())
    }
}

/// A hash, one value longer.
#[inline]
pub(crate) fn mix(key: u64, value: Value) -> u64 {
    let product = u128::from(key ^ value.0 ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
    (product >> 64) as u64 ^ product as u64
}

/// A group's number, which is its bit in a set of groups.
pub(crate) type Group = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trait {
    Word,
    Tag,
    Class,
    Kind,
    Label,
    Cost,
    Length,
    First,
    Last,
    Preceding,
    Following,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    This,
    Previous,
    Head,
    Dependent,
    Marker,
    /// The marker that makes the dependent one.
    Link,
    /// The next content word.
    Next(Box<Place>),
    /// The word just before.
    Prior(Box<Place>),
    /// The last word of a group among the function words that follow.
    Ending(Box<Place>, Group),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Selector {
    Trait(Trait, Place),
    Distance,
    Between(Group),
    Beyond(Group),
    Has(Group),
    Same(Box<[Selector; 2]>),
}

/// What a selector must be told, as bits.
pub(crate) mod needs {
    pub(crate) const THIS: u8 = 1;
    pub(crate) const PREVIOUS: u8 = 2;
    pub(crate) const HEAD: u8 = 4;
    pub(crate) const DEPENDENT: u8 = 8;
    pub(crate) const MARKER: u8 = 16;
    pub(crate) const TAKEN: u8 = 32;
}

const TRAITS: [(&str, Trait); 11] = [
    ("word", Trait::Word),
    ("tag", Trait::Tag),
    ("class", Trait::Class),
    ("kind", Trait::Kind),
    ("label", Trait::Label),
    ("cost", Trait::Cost),
    ("length", Trait::Length),
    ("first", Trait::First),
    ("last", Trait::Last),
    ("preceding", Trait::Preceding),
    ("following", Trait::Following),
];

/// `name(argument, ...)`, or a bare name, taken apart.
pub(super) fn call(meaning: &Meaning) -> Option<(&Name, &[Meaning])> {
    match &meaning.form {
        Form::Name(name) => Some((name, &[])),
        Form::Application(parts) => Some((parts[0].as_name()?, &parts[1..])),
        _ => None,
    }
}

type Groups<'a> = &'a dyn Fn(&Meaning) -> Result<Group, Problem>;

impl Selector {
    pub(super) fn compile(written: &Meaning, group: Groups<'_>) -> Result<Selector, Problem> {
        let (name, arguments) =
            call(written).map_or(("", &[][..]), |(name, rest)| (&name.text, rest));
        let known = TRAITS.iter().find(|(text, _)| *text == name);
        Ok(match (name, arguments, known) {
            (_, [place], Some((_, known))) => {
                Selector::Trait(*known, Place::compile(place, group)?)
            }
            ("distance", [], _) => Selector::Distance,
            ("between", [name], _) => Selector::Between(group(name)?),
            ("beyond", [name], _) => Selector::Beyond(group(name)?),
            ("has", [name], _) => Selector::Has(group(name)?),
            ("same", [one, other], _) => Selector::Same(
                [
                    Selector::compile(one, group)?,
                    Selector::compile(other, group)?,
                ]
                .into(),
            ),
            _ => {
                let traits = TRAITS.map(|(text, _)| text).join(", ");
                return Err(written.span.problem(format!(
                    "a selector is `distance`, `between(GROUP)`, `beyond(GROUP)`, `has(GROUP)`, `same(A, B)`, \
                     or one of {traits} with a place in brackets"
                )));
            }
        })
    }

    pub(crate) fn needs(&self) -> u8 {
        match self {
            Selector::Trait(_, place) => place.needs(),
            Selector::Distance | Selector::Between(_) => needs::HEAD | needs::DEPENDENT,
            Selector::Beyond(_) => needs::HEAD,
            Selector::Has(_) => needs::TAKEN,
            Selector::Same(both) => both[0].needs() | both[1].needs(),
        }
    }

    /// The groups that it asks `has` about, as bits.
    pub(super) fn taken(&self) -> u64 {
        match self {
            Selector::Has(group) => 1 << group,
            Selector::Same(both) => both[0].taken() | both[1].taken(),
            _ => 0,
        }
    }
}

impl Place {
    fn compile(written: &Meaning, group: Groups<'_>) -> Result<Place, Problem> {
        let inner = |place| match Place::compile(place, group)? {
            Place::This | Place::Previous | Place::Marker | Place::Link => Err(written
                .span
                .problem("only `head` and `dependent` have neighbours to ask about")),
            place => Ok(Box::new(place)),
        };
        Ok(
            match call(written).map(|(name, rest)| (name.text.as_str(), rest)) {
                Some(("this", [])) => Place::This,
                Some(("previous", [])) => Place::Previous,
                Some(("head", [])) => Place::Head,
                Some(("dependent", [])) => Place::Dependent,
                Some(("marker", [])) => Place::Marker,
                Some(("link", [])) => Place::Link,
                Some(("next", [place])) => Place::Next(inner(place)?),
                Some(("prior", [place])) => Place::Prior(inner(place)?),
                Some(("ending", [place, name])) => Place::Ending(inner(place)?, group(name)?),
                _ => {
                    return Err(written.span.problem(
                    "a place is `this`, `previous`, `head`, `dependent`, `marker`, `link`, `next(PLACE)`, \
                     `prior(PLACE)` or `ending(PLACE, GROUP)`",
                ));
                }
            },
        )
    }

    fn needs(&self) -> u8 {
        match self {
            Place::This => needs::THIS,
            Place::Previous => needs::PREVIOUS,
            Place::Head => needs::HEAD,
            Place::Marker => needs::MARKER,
            Place::Link => needs::MARKER | needs::DEPENDENT,
            Place::Dependent => needs::DEPENDENT,
            Place::Next(place) | Place::Prior(place) | Place::Ending(place, _) => place.needs(),
        }
    }
}
