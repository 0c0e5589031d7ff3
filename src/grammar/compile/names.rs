//! What `cat` and `let` define.

use rustc_hash::FxHashMap;

use crate::base::text::{Problem, Source, Span};
use crate::grammar::code::TemplateId;
use crate::syntax::tree::{Category, Declaration, Meaning, Name};

/// The meanings named by `let`, each with its number.
pub(in crate::grammar) type Templates<'a> = FxHashMap<&'a str, (TemplateId, &'a Meaning)>;

/// What a `cat` says.
#[derive(Clone, Copy)]
pub(super) struct Definition<'a> {
    pub(super) parameters: &'a [Name],
    pub(super) category: &'a Category,
}

#[derive(Default)]
pub(in crate::grammar) struct Names<'a> {
    pub(super) categories: FxHashMap<&'a str, Definition<'a>>,
    pub(super) templates: Templates<'a>,
}

impl<'a> Names<'a> {
    pub(super) fn new(
        declarations: &'a [Declaration],
        sources: &[Source],
        problems: &mut Vec<Problem>,
    ) -> Self {
        let mut names = Names::default();
        let mut places: FxHashMap<(&str, &str), Span> = FxHashMap::default();
        let mut is_first = |keyword, name: &'a Name| {
            let first = *places.entry((keyword, &name.text)).or_insert(name.span);
            if first != name.span {
                let place = sources[first.source as usize].place(first);
                let message = format!("`{}` is already defined at {place}", name.text);
                problems.push(name.span.problem(message));
            }
            first == name.span
        };
        for declaration in declarations {
            match declaration {
                Declaration::Cat {
                    name,
                    parameters,
                    category,
                } if is_first("cat", name) => {
                    names.categories.insert(
                        &name.text,
                        Definition {
                            parameters,
                            category,
                        },
                    );
                }
                Declaration::Let { name, meaning } if is_first("let", name) => {
                    let number = TemplateId(names.templates.len() as u32);
                    names.templates.insert(&name.text, (number, meaning));
                }
                _ => {}
            }
        }
        names
    }
}
