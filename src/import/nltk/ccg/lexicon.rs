//! Reads a CCG lexicon: its primitives, its families and its entries.

use std::fmt;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::extra_parts;
use crate::base::text::Source;
use crate::import::nltk::cursor::{Cursor, NESTING, Read, Remark, lines};
use crate::import::nltk::effort::Effort;
use crate::import::nltk::logic::{self, Formula};

/// How many parts a category may have, with its families written out.
const SIZE: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Category<'a> {
    /// A name and its subscripts, sorted.
    Primitive(&'a str, Vec<&'a str>),
    /// `var`, which stands for one category throughout an entry.
    Variable,
    /// The result, then the argument, whichever way the slash leans.
    Function(Rc<Category<'a>>, Slash, Rc<Category<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slash {
    pub(super) is_forward: bool,
    pub(super) composes: bool,
    pub(super) crosses: bool,
}

impl Slash {
    /// A slash that forbids nothing.
    pub(super) fn plain(is_forward: bool) -> Self {
        Slash {
            is_forward,
            composes: true,
            crosses: true,
        }
    }
}

#[derive(Debug)]
pub(super) struct Entry<'a> {
    pub(super) at: usize,
    pub(super) word: &'a str,
    pub(super) category: Category<'a>,
    pub(super) meaning: Option<Formula>,
    /// The comments above it; an empty line is `None`.
    pub(super) comments: Vec<Option<String>>,
}

#[derive(Default)]
pub(super) struct Lexicon<'a> {
    /// The first primitive, and where it is declared.
    pub(super) start: Option<(usize, &'a str)>,
    primitives: FxHashSet<&'a str>,
    families: FxHashMap<&'a str, Category<'a>>,
    /// The parts that the line being read has been counted through.
    parts: usize,
    pub(super) entries: Vec<Entry<'a>>,
    /// Those that no entry has come after yet.
    pub(super) comments: Vec<Option<String>>,
}

/// In CCG's own notation.
impl fmt::Display for Category<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |part: &Category<'_>| match part.function() {
            Some(_) => format!("({part})"),
            None => part.to_string(),
        };
        match self {
            Category::Variable => write!(f, "var"),
            Category::Primitive(name, subscripts) if subscripts.is_empty() => write!(f, "{name}"),
            Category::Primitive(name, subscripts) => write!(f, "{name}[{}]", subscripts.join(",")),
            Category::Function(result, slash, argument) => {
                let sign = if slash.is_forward { '/' } else { '\\' };
                write!(f, "{}{sign}{}", part(result), part(argument))
            }
        }
    }
}

impl<'a> Category<'a> {
    pub(super) fn new(result: &Self, slash: Slash, argument: &Self) -> Self {
        Category::Function(result.clone().into(), slash, argument.clone().into())
    }

    /// The category with `instance` in place of `var`.
    pub(super) fn instantiate(&self, instance: &Self) -> Self {
        match self {
            Category::Primitive(..) => self.clone(),
            Category::Variable => instance.clone(),
            Category::Function(result, slash, argument) => Category::new(
                &result.instantiate(instance),
                *slash,
                &argument.instantiate(instance),
            ),
        }
    }

    /// The category and all its parts.
    pub(super) fn parts(&self) -> Vec<&Category<'a>> {
        let mut parts = vec![self];
        let mut done = 0;
        while let Some(part) = parts.get(done) {
            if let Category::Function(result, _, argument) = part {
                parts.extend([&**result, &**argument]);
            }
            done += 1;
        }
        parts
    }

    /// The category, and what it is after each of its arguments.
    pub(super) fn spine(&self) -> impl Iterator<Item = &Category<'a>> {
        std::iter::successors(Some(self), |category| {
            category.function().map(|(result, ..)| result)
        })
    }

    pub(super) fn function(&self) -> Option<(&Category<'a>, Slash, &Category<'a>)> {
        match self {
            Category::Function(result, slash, argument) => Some((result, *slash, argument)),
            _ => None,
        }
    }

    /// Its parts, with each subscript as one and long names as more.
    pub(super) fn size(&self) -> usize {
        match self {
            Category::Primitive(name, subscripts) => subscripts
                .iter()
                .chain([name])
                .map(|name| 1 + extra_parts(name))
                .sum(),
            Category::Variable => 1,
            Category::Function(result, _, argument) => 1 + result.size() + argument.size(),
        }
    }

    pub(super) fn has_variable(&self) -> bool {
        self.parts().contains(&&Category::Variable)
    }

    fn depth(&self) -> usize {
        self.function().map_or(0, |(result, _, argument)| {
            1 + result.depth().max(argument.depth())
        })
    }
}

impl<'a> Lexicon<'a> {
    pub(super) fn read(source: &'a Source, effort: &mut Effort) -> Result<Self, Vec<Remark>> {
        let mut lexicon = Lexicon::default();
        let mut refusals = Vec::new();
        for mut line in lines(source.text()) {
            let code = line.part(line.rest.find('#').unwrap_or(line.rest.len()));
            if code.rest.is_empty() || !line.rest.is_empty() {
                lexicon
                    .comments
                    .push(line.rest.strip_prefix('#').map(str::to_owned));
            }
            if !code.rest.is_empty()
                && let Err(refusal) = lexicon.line(code, source)
            {
                refusals.push(refusal);
            }
            // A short line can name a large family.
            effort.spend(4 * std::mem::take(&mut lexicon.parts), code.at)?;
        }
        if refusals.is_empty() && lexicon.start.is_none() {
            refusals.push(Remark::new(
                0,
                "a lexicon starts with its primitive categories, as in `:- S, NP`",
            ));
        }
        if refusals.is_empty() {
            Ok(lexicon)
        } else {
            Err(refusals)
        }
    }

    fn line(&mut self, mut cursor: Cursor<'a>, source: &'a Source) -> Read<()> {
        let at = cursor.at;
        let rest = cursor.rest;
        if cursor.eat(":-") {
            for name in cursor
                .rest
                .split(',')
                .map(str::trim)
                .filter(|name| !name.is_empty())
            {
                self.start.get_or_insert((at, name));
                self.primitives.insert(name);
            }
            return Ok(());
        }
        let marks = ["::", "->", "=>"]
            .into_iter()
            .flat_map(|mark| rest.match_indices(mark));
        let Some((end, mark)) = marks.filter(|(end, _)| *end > 0).min() else {
            return cursor
                .refuse("expected `word => category`, `Family :: category` or `:- Primitives`");
        };
        let word = cursor.take(end + 2)[..end]
            .trim_end_matches(['-', '='])
            .trim_end();
        if word.is_empty() || word.contains(char::is_whitespace) {
            return Err(Remark::new(
                at,
                format!("expected one word before `{mark}`"),
            ));
        }
        let category = self.category(&mut cursor);
        if mark == "::" && category.is_err() {
            // So that its uses are not refused too.
            self.families.insert(word, Category::Variable);
        }
        let category = category?;
        if category.depth() > NESTING {
            return Err(Remark::new(
                at,
                format!("written out, this is past the nesting limit of {NESTING}"),
            ));
        }
        let mut meaning = None;
        if mark != "::" && cursor.eat("{") {
            meaning = Some(logic::read(
                cursor.part(cursor.rest.find('}').unwrap_or(cursor.rest.len())),
            )?);
            cursor.expect("}")?;
        }
        cursor.finish("a slash or the end of the line")?;
        if mark == "::" {
            self.families.insert(word, category);
        } else {
            self.entries.push(Entry {
                at,
                word: source.unfold(at..at + word.len()),
                category,
                meaning,
                comments: std::mem::take(&mut self.comments),
            });
        }
        Ok(())
    }

    fn category(&mut self, cursor: &mut Cursor<'a>) -> Read<Category<'a>> {
        cursor.nested(|cursor| {
            let mut category = self.operand(cursor)?;
            self.count(&category, cursor)?;
            while let Some(sign) = ["/", "\\"].into_iter().find(|sign| cursor.eat(sign)) {
                cursor.deepen()?;
                let marks = cursor.take_while(|mark| ".,_".contains(mark));
                let slash = Slash {
                    is_forward: sign == "/",
                    composes: !marks.contains(','),
                    crosses: !marks.contains('.'),
                };
                category = Category::Function(category.into(), slash, self.operand(cursor)?.into());
                self.count(&category, cursor)?;
            }
            Ok(category)
        })
    }

    fn count(&mut self, category: &Category<'a>, cursor: &Cursor<'a>) -> Read<()> {
        let size = category.size();
        self.parts += size;
        if size > SIZE {
            cursor.refuse(format!(
                "written out, this is past the size limit of {SIZE} parts"
            ))
        } else {
            Ok(())
        }
    }

    fn operand(&mut self, cursor: &mut Cursor<'a>) -> Read<Category<'a>> {
        if cursor.eat("(") {
            return self
                .category(cursor)
                .and_then(|inner| cursor.expect(")").map(|()| inner));
        }
        let start = *cursor;
        let name = cursor.take_while(char::is_alphanumeric);
        let mut subscripts = Vec::new();
        if cursor.eat("[") {
            subscripts.extend(
                cursor
                    .take_while(|next| next.is_alphanumeric() || next == ',')
                    .split(','),
            );
            cursor.expect("]")?;
        }
        subscripts.sort_unstable();
        subscripts.dedup();
        match self.families.get(name) {
            _ if name.is_empty() => start.unexpected("a category"),
            _ if name == "var" && subscripts.is_empty() => Ok(Category::Variable),
            Some(family) if subscripts.is_empty() => Ok(family.clone()),
            Some(family) => {
                let comment =
                    format!(" NLTK ignores subscripts on the family {name}, and so does this.");
                self.comments.push(Some(comment));
                Ok(family.clone())
            }
            None if self.primitives.contains(name) => Ok(Category::Primitive(name, subscripts)),
            None => start.refuse(format!(
                "`{name}` is neither a primitive category nor a family above this line"
            )),
        }
    }
}
