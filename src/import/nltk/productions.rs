//! Reads the productions of a `.cfg`, `.pcfg` or `.fcfg` file.

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::cursor::{Cursor, Read, Remark, lines};
use super::effort::Effort;
use super::format::Format;
use super::value::{self, Features, PROBABILITY, TYPE, Value};
use crate::base::text::Source;

/// The steps that a value costs that is copied and kept.
pub(super) const COPY: usize = 40;

/// A nonterminal or, if `is_word`, a terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Symbol {
    pub(super) name: SmolStr,
    pub(super) is_word: bool,
    pub(super) features: Features,
}

#[derive(Debug)]
pub(super) struct Production {
    /// The byte of the file at which its line starts.
    pub(super) at: usize,
    /// The mother, then the daughters.
    pub(super) symbols: Vec<Symbol>,
    /// The comments above it; an empty line is `None`.
    pub(super) comments: Vec<Option<String>>,
    pub(super) warning: Option<String>,
    pub(super) probability: Option<f64>,
    pub(super) cost: u32,
    /// The nodes that it adds to a parse tree, from the top, if they are not just its mother.
    pub(super) labels: Option<Vec<SmolStr>>,
}

#[derive(Debug)]
pub(super) struct Grammar {
    /// A production of no name, whose one daughter is the start symbol.
    pub(super) start: Production,
    pub(super) productions: Vec<Production>,
}

impl Grammar {
    pub(super) fn all(&self) -> impl Iterator<Item = &Production> {
        self.productions.iter().chain([&self.start])
    }

    /// NLTK reads `''` as a word that no sentence has, and not as nothing.
    pub(super) fn leave_out_impossible_words(&mut self) {
        let is_impossible = |symbol: &Symbol| {
            symbol.is_word && (symbol.name.is_empty() || symbol.name.trim() != symbol.name)
        };
        for production in &mut self.productions {
            if production.symbols.iter().any(is_impossible) {
                production.symbols.clear();
                production.warning = Some("no token is empty or has white space at an end, so this production never applies, here or in NLTK; for an empty production write nothing".to_owned());
            }
        }
    }
}

impl Symbol {
    /// How many values it has, itself included.
    pub(super) fn size(&self) -> usize {
        let mut size = 1;
        self.features
            .iter()
            .for_each(|(label, value)| value.walk(label, &mut |_, _| size += 1));
        size
    }
}

impl Production {
    pub(super) fn size(&self) -> usize {
        self.symbols.iter().map(Symbol::size).sum()
    }

    pub(super) fn new(at: usize, symbols: Vec<Symbol>) -> Self {
        Production {
            at,
            symbols,
            comments: Vec::new(),
            warning: None,
            probability: None,
            cost: 0,
            labels: None,
        }
    }
}

pub(super) fn read(
    source: &Source,
    format: Format,
    effort: &mut Effort,
) -> Result<Grammar, Vec<Remark>> {
    let mut productions = Vec::new();
    let mut refusals = Vec::new();
    let mut comments = Vec::new();
    let mut start = None;
    let mut lines = lines(source.text());
    while let Some(mut line) = lines.next() {
        if line.rest.is_empty() || line.rest.starts_with('#') {
            comments.push(
                line.rest
                    .strip_prefix('#')
                    .map(|comment| comment.trim_start_matches('#').to_owned()),
            );
            continue;
        }
        // A line that ends in `\` goes on. Spaces take the place of the break, so that no byte moves.
        let mut joined = String::new();
        while let Some(part) = line.rest.strip_suffix('\\') {
            let next = lines
                .next()
                .unwrap_or(Cursor::new("", line.at + line.rest.len()));
            joined.extend([part, &" ".repeat(next.at - line.at - part.len())]);
            line = next;
        }
        let at = line.at - joined.len();
        joined.push_str(line.rest);
        let mut cursor = Cursor::new(&joined, at);
        let first = productions.len();
        let read = if cursor.eat("%") {
            directive(&mut cursor, format).map(|symbol| start = Some((at, symbol)))
        } else {
            alternatives(&mut cursor, source, format, effort).map(|all| productions.extend(all))
        };
        refusals.extend(read.err());
        if let Some(production) = productions.get_mut(first) {
            production.comments = std::mem::take(&mut comments);
        }
    }
    let (Some(first), true) = (productions.first(), refusals.is_empty()) else {
        if refusals.is_empty() {
            refusals.push(Remark::new(0, "there are no productions"));
        }
        return Err(refusals);
    };
    let is_built = |(_, value): &(SmolStr, Value)| {
        let mut is_built = false;
        value.walk("", &mut |_, part| is_built |= part.is_opaque());
        is_built
    };
    let warning = (start.is_none() && first.symbols[0].features.iter().any(is_built)).then(|| {
        "with no `%start`, NLTK asks for this very meaning and so may accept nothing; tacg takes any"
            .to_owned()
    });
    let (at, symbol) = start.unwrap_or_else(|| (first.at, first.symbols[0].clone()));
    let nameless = Symbol {
        name: SmolStr::default(),
        is_word: false,
        features: Features::new(),
    };
    Ok(Grammar {
        start: Production {
            comments,
            warning,
            ..Production::new(at, vec![nameless, symbol])
        },
        productions,
    })
}

fn directive(cursor: &mut Cursor<'_>, format: Format) -> Read<Symbol> {
    if !cursor.eat("start") || !cursor.rest.starts_with(char::is_whitespace) {
        return cursor.refuse("the only directive is `%start` and a category");
    }
    let symbol = nonterminal(cursor, format)?;
    cursor.finish("the end of the line").map(|()| symbol)
}

fn alternatives(
    cursor: &mut Cursor<'_>,
    source: &Source,
    format: Format,
    effort: &mut Effort,
) -> Read<Vec<Production>> {
    let at = cursor.at;
    let mother = nonterminal(cursor, format)?;
    cursor.expect("->")?;
    let mut productions = Vec::new();
    let mut symbols = vec![mother.clone()];
    let mut probability = None;
    loop {
        cursor.skip();
        match cursor.rest.chars().next() {
            None | Some('#' | '|') => {
                effort.spend(COPY * mother.size(), at)?;
                let symbols = std::mem::replace(&mut symbols, vec![mother.clone()]);
                productions.push(Production {
                    probability: probability.take(),
                    ..Production::new(at, symbols)
                });
                if !cursor.eat("|") {
                    return Ok(productions);
                }
            }
            Some(quote @ ('\'' | '"')) => symbols.push(terminal(cursor, quote, source)?),
            Some('[')
                if cursor.rest[1..]
                    .starts_with(|next: char| next.is_ascii_digit() || next == '.') =>
            {
                if format == Format::Fcfg {
                    return cursor.refuse(PROBABILITY);
                }
                probability = Some(read_probability(cursor)?);
            }
            _ => symbols.push(nonterminal(cursor, format)?),
        }
    }
}

fn read_probability(cursor: &mut Cursor<'_>) -> Read<f64> {
    let start = *cursor;
    cursor.expect("[")?;
    let number = cursor.take_while(|next| next.is_ascii_digit() || ".e-".contains(next));
    cursor.expect("]")?;
    match number.parse() {
        Ok(probability) if probability <= 1.0 => Ok(probability),
        _ => start.refuse("a probability is a number from 0 to 1"),
    }
}

/// A word is taken from the text as given, since NLTK tells `’s` from `'s`.
fn terminal(cursor: &mut Cursor<'_>, quote: char, source: &Source) -> Read<Symbol> {
    let Some((word, _)) = cursor.rest[1..].split_once(quote) else {
        return cursor.refuse("this quote is not closed");
    };
    let start = cursor.at + 1;
    cursor.take(word.len() + 2);
    // A word that goes on over the end of a line is joined already.
    let given =
        Some(source.unfold(start..start + word.len())).filter(|given| !given.contains('\n'));
    Ok(Symbol {
        name: given.unwrap_or(word).nfc().collect(),
        is_word: true,
        features: Features::new(),
    })
}

fn nonterminal(cursor: &mut Cursor<'_>, format: Format) -> Read<Symbol> {
    cursor.skip();
    let start = *cursor;
    if format == Format::Cfg {
        let name = cursor.take_while(|next| next.is_alphanumeric() || "_/^<>-".contains(next));
        if name.is_empty() || name.starts_with(['^', '<', '>', '-']) {
            return start.unexpected("a category");
        }
        if cursor.rest.starts_with('[')
            && !cursor.rest[1..].starts_with(|next: char| next.is_ascii_digit() || next == '.')
        {
            return cursor.refuse("a context-free grammar has no features; use --format fcfg");
        }
        return Ok(Symbol {
            name: name.into(),
            is_word: false,
            features: Features::new(),
        });
    }
    let mut features = match value::category(cursor)? {
        Value::Structure(features) => features,
        Value::Tagged(..) => return start.refuse("a tag on a whole category cannot be translated"),
        _ => Features::new(),
    };
    match features
        .iter()
        .position(|(label, _)| label == TYPE)
        .map(|at| features.remove(at).1)
    {
        Some(Value::Text(name)) => Ok(Symbol {
            name,
            is_word: false,
            features,
        }),
        _ => start.refuse("a category must have a name, and one that is no variable"),
    }
}
