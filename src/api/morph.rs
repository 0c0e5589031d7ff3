//! Words on their own: their morphemes, and the spellings of a row of morphemes.

use std::fmt;

use serde::{Serialize, Serializer};

use super::answer::{Answer, Form, Heading, Status, Verdict, Written};
use crate::base::budget::Limit;
use crate::grammar::Grammar;
use crate::lattice::{self, Unspelled};

/// How much may be written for one word, which can have more analyses than any disk holds.
const OUTPUT_BYTES: usize = 16 << 20;
/// About how many bytes a morpheme takes beside its texts, in memory and in JSON.
const MORPHEME_BYTES: usize = 64;

/// What [`analyse`] and [`generate`] are asked for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MorphOptions {
    /// At most this many results; 100 by default.
    pub limit: usize,
}

impl Default for MorphOptions {
    fn default() -> Self {
        MorphOptions { limit: 100 }
    }
}

/// A stem, an affix or a plain word, as it stands in a text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Morpheme {
    /// Its class, or its two classes, as its entry gives them; `None` for a plain word.
    pub class: Option<String>,
    /// The lexical form, which the spelling rules work on.
    pub form: String,
    /// Whether it is guessed, and not listed.
    pub guessed: bool,
    /// Its first code point in the text, and the one after its last. Neighbours may share one.
    pub span: [usize; 2],
    /// The dictionary form.
    pub word: String,
}

/// One way to cut a word. It prints as the lexical forms, a tab, and the classes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// From left to right.
    pub morphemes: Vec<Morpheme>,
    columns: String,
}

impl Serialize for Analysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.morphemes.serialize(serializer)
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.columns)
    }
}

/// The answer of [`analyse`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Analyses {
    /// The word, as it was given.
    pub input: String,
    /// What is said of it.
    pub verdict: Verdict,
    /// Why it was rejected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether there are further analyses.
    pub more: bool,
    /// The ways to cut it.
    pub analyses: Vec<Analysis>,
}

/// The answer of [`generate`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Spellings {
    /// The row of morphemes, as it was given.
    pub input: String,
    /// What is said of it.
    pub verdict: Verdict,
    /// Why it was rejected.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether there are further spellings.
    pub more: bool,
    /// The ways to write it, sorted.
    pub spellings: Vec<String>,
}

/// Cuts a word into its morphemes, as `tacg morph` does.
pub fn analyse(grammar: &Grammar, word: &str, options: &MorphOptions) -> Analyses {
    let mut analyses = Vec::new();
    let mut bytes = 0;
    let ending = each_analysis(grammar, word, options, |found| {
        let mut columns = String::new();
        write_columns(found, &mut columns);
        let morphemes = found.morphemes().map(|morpheme| Morpheme {
            class: morpheme.class().map(str::to_owned),
            form: morpheme.form().into_owned(),
            guessed: morpheme.is_guessed(),
            span: [morpheme.span().start, morpheme.span().end],
            word: morpheme.word().to_owned(),
        });
        let morphemes: Vec<Morpheme> = morphemes.collect();
        bytes += 2 * columns.len() + MORPHEME_BYTES * morphemes.len();
        analyses.push(Analysis { morphemes, columns });
        bytes
    });
    Analyses {
        input: word.to_owned(),
        verdict: ending.verdict,
        reason: ending.reason,
        more: ending.more,
        analyses,
    }
}

/// Gives `analyse(..).written(form)`, and is faster for text, since it builds no morphemes.
pub fn analyse_written(
    grammar: &Grammar,
    word: &str,
    options: &MorphOptions,
    form: Form,
) -> Written {
    if form == Form::Json {
        return analyse(grammar, word, options).written(form);
    }
    let mut text = String::with_capacity(128);
    let mut count = 0;
    let ending = each_analysis(grammar, word, options, |found| {
        text.push_str(word);
        text.push('\t');
        write_columns(found, &mut text);
        text.push('\n');
        count += 1;
        text.len()
    });
    ending.written(word, text, count, "analyses")
}

/// How the search for results ended.
struct Ending {
    verdict: Verdict,
    reason: Option<String>,
    more: bool,
}

impl Ending {
    fn accepted(verdict: Verdict, more: bool) -> Self {
        Ending {
            verdict,
            reason: None,
            more,
        }
    }

    fn rejected(verdict: Verdict, reason: impl ToString) -> Self {
        Ending {
            verdict,
            reason: Some(reason.to_string()),
            more: false,
        }
    }

    /// `text` has a line for each of the `count` results, which are called `noun`.
    fn written(&self, input: &str, mut text: String, count: usize, noun: &str) -> Written {
        if let Some(reason) = &self.reason {
            text.extend([input, "\t?\t", reason, "\n"]);
        }
        let mut remarks = String::new();
        if self.more {
            remarks = format!("{input}: only the first {count} {noun} are shown\n");
        }
        Written {
            status: self.verdict.status(),
            text,
            remarks,
        }
    }

    fn listed(&self, input: &str, results: &[impl fmt::Display], noun: &str) -> Written {
        let lines = results.iter().map(|result| format!("{input}\t{result}\n"));
        self.written(input, lines.collect(), results.len(), noun)
    }
}

/// `keep` is given each analysis, and says how many bytes have been kept so far.
fn each_analysis(
    grammar: &Grammar,
    word: &str,
    options: &MorphOptions,
    mut keep: impl FnMut(&lattice::Analysis<'_>) -> usize,
) -> Ending {
    let analyses = match grammar.analyse(word) {
        Ok(analyses) => analyses,
        Err(limit) => return Ending::rejected(Verdict::Limit, limit),
    };
    let mut analyses = analyses.iter();
    let mut kept = None;
    for analysis in analyses.by_ref().take(options.limit.max(1)) {
        if kept > Some(OUTPUT_BYTES) {
            return Ending {
                more: true,
                ..Ending::rejected(Verdict::Limit, Limit::Spelling)
            };
        }
        kept = Some(keep(&analysis));
    }
    match kept {
        Some(_) => Ending::accepted(Verdict::Analysed, analyses.next().is_some()),
        None => Ending::rejected(Verdict::UnknownWord, "no morphemes are spelled like this"),
    }
}

fn write_columns(analysis: &lattice::Analysis<'_>, text: &mut String) {
    analysis.write(text);
    for (index, morpheme) in analysis.morphemes().enumerate() {
        text.push(if index == 0 { '\t' } else { ' ' });
        text.push_str(morpheme.class().unwrap_or("-"));
        if morpheme.is_guessed() {
            text.push_str("(guessed)");
        }
    }
}

/// Spells a row of morphemes with `+` or spaces between them, as `tacg morph --generate` does.
pub fn generate(grammar: &Grammar, row: &str, options: &MorphOptions) -> Spellings {
    let names = row.split(['+', '＋']).map(str::trim);
    let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
    let mut found = grammar.generate(&names);
    // A morpheme may hold a space, so spaces part morphemes only if that reading fails.
    if matches!(found, Err(Unspelled::Unknown(_))) {
        let parts = names.iter().flat_map(|name| name.split_whitespace());
        found = grammar.generate(&parts.collect::<Vec<_>>());
    }
    let ending = match &found {
        Err(Unspelled::Limit(limit)) => Ending::rejected(Verdict::Limit, limit),
        Err(unknown @ Unspelled::Unknown(_)) => Ending::rejected(Verdict::UnknownWord, unknown),
        Ok(spellings) if spellings.is_empty() => Ending::rejected(
            Verdict::Underivable,
            "the classes and rules give these morphemes no spelling",
        ),
        Ok(spellings) => Ending::accepted(Verdict::Spelled, spellings.len() > options.limit),
    };
    let mut spellings = found.unwrap_or_default();
    spellings.truncate(options.limit);
    Spellings {
        input: row.to_owned(),
        verdict: ending.verdict,
        reason: ending.reason,
        more: ending.more,
        spellings,
    }
}

/// The two answers differ only in the name and the type of their results.
macro_rules! answer_with {
    ($answer:ident, $results:ident) => {
        impl From<Heading> for $answer {
            fn from(heading: Heading) -> Self {
                $answer {
                    input: heading.input,
                    verdict: heading.verdict,
                    reason: heading.reason,
                    more: false,
                    $results: Vec::new(),
                }
            }
        }

        impl fmt::Display for $answer {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.written(Form::Text).text.trim_end_matches('\n'))
            }
        }

        impl Answer for $answer {
            fn status(&self) -> Status {
                self.verdict.status()
            }

            /// The text has a line for each result, and no blank line.
            fn written(&self, form: Form) -> Written {
                if form == Form::Json {
                    return Written::of_json(self.status(), self);
                }
                let ending = Ending {
                    verdict: self.verdict,
                    reason: self.reason.clone(),
                    more: self.more,
                };
                ending.listed(&self.input, &self.$results, stringify!($results))
            }
        }
    };
}

answer_with!(Analyses, analyses);
answer_with!(Spellings, spellings);
