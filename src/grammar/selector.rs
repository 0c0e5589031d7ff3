//! Selectors: the questions that a `weigh` declaration asks about words and their neighbours.

use std::ops::BitOr;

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

/// A declared group, or all that is outside one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    /// Its bit in a set of groups.
    bit: u64,
    is_complement: bool,
}

impl Group {
    pub(super) fn new(number: usize) -> Group {
        Group {
            bit: 1 << number,
            is_complement: false,
        }
    }

    pub(super) fn complement(self) -> Group {
        Group {
            is_complement: !self.is_complement,
            ..self
        }
    }

    /// Whether it holds a word that is in these declared groups.
    #[inline]
    pub(crate) fn holds(self, groups: u64) -> bool {
        (groups & self.bit != 0) != self.is_complement
    }
}

/// What can be asked of a word.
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

impl Trait {
    pub(crate) const COUNT: usize = Trait::Following as usize + 1;
}

/// Which word a selector asks about. The manual calls it a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Referent {
    This,
    Previous,
    Head,
    Dependent,
    Marker,
    /// The marker that makes the dependent one.
    Link,
    /// A word that is found from another.
    Related(Relation, Box<Referent>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// The next content word.
    Next,
    /// The word just before.
    Prior,
    /// The word just after.
    After,
    /// The last word of a group among the function words that follow.
    Ending(Group),
    /// The nearest word of a group before.
    Earlier(Group),
    /// The nearest word of a group beyond the function words that follow.
    Later(Group),
    /// In the chosen proof, the word that it depends on.
    Above,
    /// In the chosen proof, the link by which it depends.
    Link,
    /// In the chosen proof, a word that depends on it by a link of a group.
    Below(Group),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Selector {
    Trait(Trait, Referent),
    /// The first of some groups that holds a word.
    Among(Referent, Vec<Group>),
    Distance,
    /// Whether the dependent stands after the head.
    Side,
    Between(Group),
    Beyond(Group),
    Has(Group),
    Same(Box<[Selector; 2]>),
    /// The attachments from the dependent up to the lowest word above both it and the head.
    Rise,
    /// The attachments from that word down to the head.
    Fall,
    /// The case of an omitted argument.
    Case,
    /// How far an attachment leads its alternatives.
    Margin,
}

/// A set of the things that a selector must be told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Subjects(u16);

impl Subjects {
    pub(crate) const NONE: Subjects = Subjects(0);
    pub(crate) const THIS: Subjects = Subjects(1);
    pub(crate) const PREVIOUS: Subjects = Subjects(1 << 1);
    pub(crate) const HEAD: Subjects = Subjects(1 << 2);
    pub(crate) const DEPENDENT: Subjects = Subjects(1 << 3);
    pub(crate) const MARKER: Subjects = Subjects(1 << 4);
    /// The links that the head has taken.
    pub(crate) const TAKEN: Subjects = Subjects(1 << 5);
    /// All the attachments of a proof.
    pub(crate) const TREE: Subjects = Subjects(1 << 6);
    pub(crate) const CASE: Subjects = Subjects(1 << 7);
    pub(crate) const MARGIN: Subjects = Subjects(1 << 8);

    pub(crate) fn intersects(self, other: Subjects) -> bool {
        self.0 & other.0 != 0
    }

    pub(crate) fn without(self, other: Subjects) -> Subjects {
        Subjects(self.0 & !other.0)
    }
}

impl BitOr for Subjects {
    type Output = Subjects;

    fn bitor(self, other: Subjects) -> Subjects {
        Subjects(self.0 | other.0)
    }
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

/// Finds a group by its name.
type Groups<'a> = &'a dyn Fn(&Meaning) -> Result<Group, Problem>;

/// Like [`call`], with no name for anything else.
fn name_and_arguments(written: &Meaning) -> (&str, &[Meaning]) {
    call(written).map_or(("", &[]), |(name, arguments)| (&name.text, arguments))
}

impl Selector {
    pub(super) fn compile(written: &Meaning, group: Groups<'_>) -> Result<Selector, Problem> {
        let (name, arguments) = name_and_arguments(written);
        if let Some((_, known)) = TRAITS.iter().find(|(text, _)| *text == name)
            && let [referent] = arguments
        {
            return Ok(Selector::Trait(*known, Referent::compile(referent, group)?));
        }
        Ok(match (name, arguments) {
            ("distance", []) => Selector::Distance,
            ("side", []) => Selector::Side,
            ("rise", []) => Selector::Rise,
            ("fall", []) => Selector::Fall,
            ("case", []) => Selector::Case,
            ("margin", []) => Selector::Margin,
            ("between", [name]) => Selector::Between(group(name)?),
            ("beyond", [name]) => Selector::Beyond(group(name)?),
            ("has", [name]) => Selector::Has(group(name)?),
            ("among", [referent, names @ ..]) if (1..=9).contains(&names.len()) => Selector::Among(
                Referent::compile(referent, group)?,
                names.iter().map(group).collect::<Result<_, _>>()?,
            ),
            ("same", [one, other]) => Selector::Same(Box::new([
                Selector::compile(one, group)?,
                Selector::compile(other, group)?,
            ])),
            _ => {
                let traits = TRAITS.map(|(text, _)| text).join(", ");
                return Err(written.span.problem(format!(
                    "a selector is `distance`, `side`, `between(GROUP)`, `beyond(GROUP)`, \
                     `has(GROUP)`, `same(A, B)`, `rise`, `fall`, `case`, `margin`, \
                     `among(PLACE, GROUP, ...)` with up to nine groups, \
                     or one of {traits} with a place in brackets"
                )));
            }
        })
    }

    pub(crate) fn subjects(&self) -> Subjects {
        let pair = Subjects::HEAD | Subjects::DEPENDENT;
        match self {
            Selector::Trait(_, referent) | Selector::Among(referent, _) => referent.subjects(),
            Selector::Distance | Selector::Side | Selector::Between(_) => pair,
            Selector::Beyond(_) => Subjects::HEAD,
            Selector::Has(_) => Subjects::TAKEN,
            Selector::Same(both) => both[0].subjects() | both[1].subjects(),
            Selector::Rise | Selector::Fall => pair | Subjects::TREE,
            Selector::Case => Subjects::CASE,
            Selector::Margin => Subjects::MARGIN,
        }
    }

    /// Whether the marker alone decides its value.
    pub(super) fn is_of_marker(&self) -> bool {
        match self {
            Selector::Trait(_, referent) | Selector::Among(referent, _) => {
                matches!(referent, Referent::Marker | Referent::Link)
            }
            _ => false,
        }
    }

    /// The groups that it asks `has` about, as bits.
    pub(super) fn taken(&self) -> u64 {
        match self {
            Selector::Has(group) => group.bit,
            Selector::Same(both) => both[0].taken() | both[1].taken(),
            _ => 0,
        }
    }
}

impl Referent {
    fn compile(written: &Meaning, group: Groups<'_>) -> Result<Referent, Problem> {
        let (relation, origin) = match name_and_arguments(written) {
            ("this", []) => return Ok(Referent::This),
            ("previous", []) => return Ok(Referent::Previous),
            ("head", []) => return Ok(Referent::Head),
            ("dependent", []) => return Ok(Referent::Dependent),
            ("marker", []) => return Ok(Referent::Marker),
            ("link", []) => return Ok(Referent::Link),
            ("next", [origin]) => (Relation::Next, origin),
            ("prior", [origin]) => (Relation::Prior, origin),
            ("after", [origin]) => (Relation::After, origin),
            ("above", [origin]) => (Relation::Above, origin),
            ("link", [origin]) => (Relation::Link, origin),
            ("ending", [origin, name]) => (Relation::Ending(group(name)?), origin),
            ("earlier", [origin, name]) => (Relation::Earlier(group(name)?), origin),
            ("later", [origin, name]) => (Relation::Later(group(name)?), origin),
            ("below", [origin, name]) => (Relation::Below(group(name)?), origin),
            _ => {
                return Err(written.span.problem(
                    "a place is `this`, `previous`, `head`, `dependent`, `marker` or `link`; \
                     `next`, `prior`, `after`, `above` or `link` with `(PLACE)`; \
                     or `ending`, `earlier`, `later` or `below` with `(PLACE, GROUP)`",
                ));
            }
        };
        match Referent::compile(origin, group)? {
            Referent::This | Referent::Previous | Referent::Marker | Referent::Link => Err(written
                .span
                .problem("only `head` and `dependent` have neighbours to ask about")),
            origin => Ok(Referent::Related(relation, Box::new(origin))),
        }
    }

    fn subjects(&self) -> Subjects {
        match self {
            Referent::This => Subjects::THIS,
            Referent::Previous => Subjects::PREVIOUS,
            Referent::Head => Subjects::HEAD,
            Referent::Marker => Subjects::MARKER,
            Referent::Link => Subjects::MARKER | Subjects::DEPENDENT,
            Referent::Dependent => Subjects::DEPENDENT,
            Referent::Related(Relation::Above | Relation::Link | Relation::Below(_), origin) => {
                origin.subjects() | Subjects::TREE
            }
            Referent::Related(_, origin) => origin.subjects(),
        }
    }
}
