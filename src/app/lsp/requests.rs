//! Translates the editor's questions about names into calls on an [`Index`], and the answers back.

use serde_json::{Value, json};

use super::documents::{Documents, Positions};
use crate::Grammar;
use crate::api::{Cursor, Index, NameKind, Occurrence};

/// How many completions are sent at once.
const COMPLETIONS: usize = 1_000;

/// How each kind of name is shown: its semantic token type, and the protocol's numbers for its kind
/// as a completion and as a symbol.
const STYLES: [(NameKind, &str, u8, u8); 14] = [
    (NameKind::Keyword, "keyword", 14, 25),
    (NameKind::Word, "string", 1, 15),
    (NameKind::Category, "type", 7, 5),
    (NameKind::Template, "function", 3, 12),
    (NameKind::Sort, "class", 13, 10),
    (NameKind::Constant, "method", 21, 14),
    (NameKind::Type, "typeParameter", 25, 26),
    (NameKind::Attribute, "property", 10, 7),
    (NameKind::Variable, "variable", 6, 13),
    (NameKind::BuiltIn, "macro", 14, 25),
    (NameKind::Symbol, "enumMember", 20, 22),
    (NameKind::Number, "number", 12, 16),
    (NameKind::File, "namespace", 17, 1),
    (NameKind::Comment, "comment", 1, 15),
];

fn style(kind: NameKind) -> Option<usize> {
    STYLES.iter().position(|(known, ..)| *known == kind)
}

pub(super) fn capabilities() -> Value {
    let legend =
        json!({"tokenTypes": STYLES.map(|(_, name, ..)| name), "tokenModifiers": ["definition"]});
    json!({
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "completionProvider": {},
        "documentSymbolProvider": true,
        "semanticTokensProvider": {"legend": legend, "full": true},
    })
}

/// A request about an open text.
pub(super) struct Question<'a> {
    pub(super) params: &'a Value,
    pub(super) file: &'a str,
    pub(super) index: &'a Index,
    /// The last that compiled.
    pub(super) grammar: Option<&'a Grammar>,
    pub(super) documents: &'a Documents,
    pub(super) positions: Positions<'a>,
}

/// It gives `None` if the parameters are wrong.
pub(super) type Handler = fn(&mut Question<'_>) -> Option<Value>;

pub(super) fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => hover,
        "definition" => definition,
        "references" => references,
        "completion" => completion,
        "documentSymbol" => outline,
        "semanticTokens/full" => semantic_tokens,
        _ => return None,
    })
}

impl<'a> Question<'a> {
    fn cursor(&mut self) -> Option<Cursor<'a>> {
        let position = &self.params["position"];
        let line = usize::try_from(position["line"].as_u64()?)
            .ok()?
            .checked_add(1)?;
        let column = self
            .positions
            .column(self.file, line, position["character"].as_u64()?);
        let file = self.file;
        Some(Cursor { file, line, column })
    }

    fn range(&mut self, found: &Occurrence) -> Value {
        self.positions.range(&found.place, found.length)
    }

    fn locations(&mut self, all: &[Occurrence]) -> Value {
        let location = |found: &Occurrence| {
            let uri = self.documents.uri(&found.place.file)?;
            Some(json!({"uri": uri, "range": self.range(found)}))
        };
        all.iter().filter_map(location).collect()
    }
}

fn hover(question: &mut Question<'_>) -> Option<Value> {
    let cursor = question.cursor()?;
    let Some((name, paragraphs)) = question.index.describe(cursor, question.grammar) else {
        return Some(Value::Null);
    };
    let text = paragraphs.join("\n\n");
    // The fence is longer than any in the text, so the text stays text.
    let longest = text.split(|it| it != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    let contents = json!({"kind": "markdown", "value": format!("{fence}tacg\n{text}\n{fence}")});
    Some(json!({"contents": contents, "range": question.range(&name)}))
}

fn definition(question: &mut Question<'_>) -> Option<Value> {
    let found = question.index.definitions(question.cursor()?);
    Some(question.locations(&found))
}

fn references(question: &mut Question<'_>) -> Option<Value> {
    let mut found = question.index.references(question.cursor()?);
    if question.params["context"]["includeDeclaration"] == false {
        found.retain(|found| !found.is_definition);
    }
    Some(question.locations(&found))
}

fn completion(question: &mut Question<'_>) -> Option<Value> {
    let cursor = question.cursor()?;
    let document = question.documents.open.get(cursor.file)?;
    let line = document.text.split('\n').nth(cursor.line - 1);
    let before: String = line
        .unwrap_or_default()
        .chars()
        .take(cursor.column - 1)
        .collect();
    let (typed, names) = match question.grammar {
        Some(grammar) if document.is_suite && !before.contains("=>") => {
            let (start, words) = grammar.complete(&before);
            let words = words
                .into_iter()
                .map(|word| (word.to_owned(), NameKind::Word));
            (&before[start..], words.collect())
        }
        _ => {
            let typed = before.rsplit(ends_name).next().unwrap_or_default();
            let mut names = question.index.completions(cursor);
            names.retain(|(name, _)| name.starts_with(typed));
            for (name, _) in names
                .iter_mut()
                .filter(|(name, _)| name.contains(ends_name))
            {
                *name = format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\""));
            }
            (typed, names)
        }
    };
    let start = cursor.column - typed.chars().count();
    let ends = [start, cursor.column].map(|column| (cursor.line, column));
    let range = question.positions.between(cursor.file, ends);
    let item = |(name, kind): &(String, NameKind)| {
        let kind = style(*kind).map_or(1, |style| STYLES[style].2);
        json!({"label": name, "kind": kind, "textEdit": {"range": range, "newText": name}})
    };
    let items: Value = names.iter().take(COMPLETIONS).map(item).collect();
    Some(json!({"isIncomplete": names.len() > COMPLETIONS || typed.is_empty(), "items": items}))
}

fn ends_name(character: char) -> bool {
    character.is_whitespace()
        || r#"()[]{}<>,:;|&=.\/*@%"∨⊆⊥λ↑↓⊙∧¬→↔∀∃⟦（）［］：，＝／＼"#.contains(character)
}

fn outline(question: &mut Question<'_>) -> Option<Value> {
    let entries = question.index.outline(question.file).into_iter();
    let symbols = entries.map(|entry| {
        let [first, last] = entry.lines;
        json!({
            "name": entry.title,
            "detail": entry.keyword,
            "kind": style(entry.head.kind).map_or(25, |style| STYLES[style].3),
            "range": question.positions.between(question.file, [(first, 1), (last, usize::MAX)]),
            "selectionRange": question.range(&entry.head),
        })
    });
    Some(symbols.collect())
}

/// Five numbers a token. Its line and its start are counted from those of the token before.
fn semantic_tokens(question: &mut Question<'_>) -> Option<Value> {
    let mut data: Vec<u32> = Vec::new();
    let mut last_line = 1;
    let mut last_start = 0;
    for found in question.index.occurrences(question.file) {
        let line = found.place.line;
        let [start, end] = [0, found.length].map(|more| {
            question
                .positions
                .offset(question.file, line, found.place.column + more)
        });
        let Some(style) = style(found.kind).filter(|_| start < end) else {
            continue;
        };
        if line > last_line {
            last_start = 0;
        }
        data.extend([
            (line - last_line) as u32,
            start.saturating_sub(last_start),
            end - start,
            style as u32,
            found.is_definition.into(),
        ]);
        last_line = line;
        last_start = start;
    }
    Some(json!({"data": data}))
}
