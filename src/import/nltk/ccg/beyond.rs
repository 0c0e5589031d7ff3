//! Finds the entries with which CCG and the Lambek calculus part ways. Crossed composition changes
//! the order of words and substitution uses one argument twice; the calculus does neither. Nor can
//! it forbid composition, as a `,` after a slash does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexicon::{Category, Entry, Slash};
use crate::import::nltk::cursor::Read;
use crate::import::nltk::effort::Effort;

/// A function that a word is, at once or after some of its arguments.
struct Function<'a> {
    entry: &'a Entry<'a>,
    whole: &'a Category<'a>,
    result: &'a Category<'a>,
    slash: Slash,
    argument: &'a Category<'a>,
}

/// The results and arguments of the forward functions.
type Forward<'a> = FxHashSet<(&'a Category<'a>, &'a Category<'a>)>;

/// By the place of an entry, what to say of it. Entries of one category are warned of once.
pub(super) fn warnings(
    entries: &[Entry<'_>],
    effort: &mut Effort,
) -> Read<FxHashMap<usize, Vec<String>>> {
    let (mut seen, mut functions) = (FxHashSet::default(), Vec::new());
    let mut warnings: FxHashMap<usize, Vec<String>> = FxHashMap::default();
    for entry in entries {
        for whole in entry.category.spine().filter(|whole| seen.insert(*whole)) {
            let Some((result, slash, argument)) = whole.function() else {
                continue;
            };
            functions.push(Function {
                entry,
                whole,
                result,
                slash,
                argument,
            });
            if !slash.composes && !warnings.contains_key(&entry.at) {
                let warning = "the Lambek calculus cannot forbid composition, so `,` is dropped and it may accept more than CCG";
                warnings.insert(entry.at, vec![warning.to_owned()]);
            }
        }
    }
    functions.retain(|function| function.slash.composes);
    let forward = functions
        .iter()
        .filter(|function| function.slash.is_forward);
    let forward: Forward<'_> = forward
        .map(|function| (function.result, function.argument))
        .collect();
    type Rule<'a> = &'a dyn Fn(&Function<'_>, &Function<'_>) -> bool;
    let rules: [(&str, Rule<'_>); 2] = [
        ("crossed composition", &crosses),
        ("substitution", &|function, other| {
            substitutes(function, other, &forward)
        }),
    ];
    for function in &functions {
        effort.spend(
            functions.len() * (1 + function.whole.size() / 16),
            function.entry.at,
        )?;
        for (name, applies) in rules {
            let Some(other) = functions.iter().find(|other| applies(function, other)) else {
                continue;
            };
            let warning = format!(
                "CCG accepts more here than the Lambek calculus: {name} joins `{}` as {} with `{}` as {}",
                function.entry.word,
                show(function.whole),
                other.entry.word,
                show(other.whole)
            );
            effort.spend(2 * warning.len(), function.entry.at)?;
            warnings.entry(function.entry.at).or_default().push(warning);
        }
    }
    Ok(warnings)
}

/// `Y/Z X\Y => X/Z`, where `function` is `X\Y`.
fn crosses(function: &Function<'_>, other: &Function<'_>) -> bool {
    !function.slash.is_forward
        && other.slash.is_forward
        && (other.slash.crosses || !function.slash.crosses)
        && matches!(other.argument, Category::Primitive(..))
        && fits(function.argument, other.result)
}

/// `(X/Y)/Z Y/Z => X/Z` and `Y/Z (X\Y)/Z => X/Z`, where `other` is `Y/Z`. The function may
/// come to want `Z` by composing with a third word.
fn substitutes(function: &Function<'_>, other: &Function<'_>, forward: &Forward<'_>) -> bool {
    function.slash.is_forward
        && other.slash.is_forward
        && matches!(other.argument, Category::Primitive(..))
        && function
            .result
            .function()
            .is_some_and(|(_, _, wanted)| wanted == other.result)
        && (function.argument == other.argument
            || forward.contains(&(function.argument, other.argument)))
}

fn fits(wanted: &Category<'_>, found: &Category<'_>) -> bool {
    match (wanted, found) {
        (Category::Variable, _) | (_, Category::Variable) => true,
        (Category::Primitive(name, subscripts), Category::Primitive(other, given)) => {
            name == other && subscripts.iter().all(|subscript| given.contains(subscript))
        }
        (Category::Function(a, slash, b), Category::Function(c, other, d)) => {
            slash.is_forward == other.is_forward && fits(a, c) && fits(b, d)
        }
        _ => false,
    }
}

/// In CCG's own notation.
fn show(category: &Category<'_>) -> String {
    let part = |part: &Category<'_>| {
        if part.function().is_some() {
            format!("({})", show(part))
        } else {
            show(part)
        }
    };
    match category {
        Category::Variable => "var".to_owned(),
        Category::Primitive(name, subscripts) if subscripts.is_empty() => (*name).to_owned(),
        Category::Primitive(name, subscripts) => format!("{name}[{}]", subscripts.join(",")),
        Category::Function(result, slash, argument) => {
            format!(
                "{}{}{}",
                part(result),
                if slash.is_forward { '/' } else { '\\' },
                part(argument)
            )
        }
    }
}
