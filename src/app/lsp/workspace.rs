//! What the server knows between messages: the open texts, their grammars, and the names in those.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::diagnostics::{Checker, Snapshot};
use super::documents::{Document, Documents, Positions, name_of};
use super::project::{self, Roots};
use super::requests::{Handler, Question};
use super::transport::Output;
use crate::api::Index;
use crate::app::options::GrammarOptions;
use crate::{Budget, Grammar};

pub(super) struct Workspace {
    documents: Documents,
    /// What the server's own `-g` and `--goal` name.
    given: Roots,
    goal: Option<String>,
    budget: Budget,
    /// The grammar of each open text.
    roots: BTreeMap<String, Option<Roots>>,
    /// Made when they are first asked for after an edit.
    indices: HashMap<Roots, Index>,
    /// The last version of each that compiled.
    grammars: HashMap<Roots, Grammar>,
    checker: Checker,
}

impl Workspace {
    pub(super) fn new(
        options: &GrammarOptions,
        budget: Budget,
        output: Output,
    ) -> std::io::Result<Self> {
        // Only a bundled grammar has a name that is not an absolute path.
        let absolute = |name: &std::path::PathBuf| match std::path::absolute(name) {
            Ok(path) if path.exists() => path,
            _ => name.clone(),
        };
        Ok(Workspace {
            documents: Documents {
                open: BTreeMap::new(),
                decoding: options.encoding.0,
                empty_loader: options.empty_loader(),
            },
            given: options.grammar.iter().map(absolute).collect(),
            goal: options.goal.clone(),
            budget,
            roots: BTreeMap::new(),
            indices: HashMap::new(),
            grammars: HashMap::new(),
            checker: Checker::start(output)?,
        })
    }

    #[cfg(any(test, fuzzing))]
    pub(super) fn wait_for_diagnostics(self) {
        self.checker.finish();
    }

    /// Takes in a notification. One that is unknown or malformed changes nothing.
    pub(super) fn notice(&mut self, method: &str, params: &Value) -> Option<()> {
        if method == "workspace/didChangeWatchedFiles" {
            self.changed("", true);
            return Some(());
        }
        let given = &params["textDocument"];
        let uri = given["uri"].as_str()?;
        let name = name_of(uri);
        let text = |text: &Value| Some(text.as_str()?.replace("\r\n", "\n").replace('\r', "\n"));
        let mut may_regroup = true;
        match method.strip_prefix("textDocument/")? {
            "didOpen" => {
                let document = Document {
                    uri: uri.to_owned(),
                    version: given["version"].as_i64(),
                    text: text(&given["text"])?.into(),
                    is_suite: name.ends_with(".suite") || given["languageId"] == "tacg-suite",
                };
                self.documents.open.insert(name.clone(), document);
            }
            "didChange" => {
                let change = params["contentChanges"].as_array()?.last()?;
                let text = text(&change["text"]).filter(|_| change["range"].is_null())?;
                let document = self.documents.open.get_mut(&name)?;
                may_regroup = project::includes(&text).ne(project::includes(&document.text));
                document.text = text.into();
                document.version = given["version"].as_i64();
            }
            "didClose" => _ = self.documents.open.remove(&name)?,
            "didSave" => {}
            _ => return None,
        }
        self.changed(&name, may_regroup);
        Some(())
    }

    /// `may_regroup` says whether files may now belong to other grammars.
    fn changed(&mut self, edited: &str, may_regroup: bool) {
        self.indices.clear();
        if may_regroup {
            let roots = |name: &String| project::roots(&self.documents, name, &self.given);
            let names = self.documents.open.keys();
            self.roots.clear();
            self.roots
                .extend(names.map(|name| (name.clone(), roots(name))));
            let in_use = |roots: &Roots| self.roots.values().flatten().any(|own| own == roots);
            self.grammars.retain(|roots, _| in_use(roots));
        }
        let mut roots = Vec::from_iter(self.roots.clone());
        // Suites take longer than grammars.
        roots.sort_by_key(|(name, _)| (name != edited, self.documents.open[name].is_suite));
        self.checker.check(Snapshot {
            documents: self.documents.clone(),
            roots,
            goal: self.goal.clone(),
            budget: self.budget,
        });
    }

    /// The answer is `null` for a text that is not open or has no grammar, and `None` if the
    /// parameters are wrong.
    pub(super) fn answer(&mut self, handler: Handler, params: &Value) -> Option<Value> {
        let file = name_of(params["textDocument"]["uri"].as_str()?);
        let Some(roots) = self.roots.get(&file).cloned().flatten() else {
            return Some(Value::Null);
        };
        if !self.indices.contains_key(&roots) {
            self.build_index(&roots);
        }
        let Some(index) = self.indices.get(&roots) else {
            return Some(Value::Null);
        };
        handler(&mut Question {
            params,
            file: &file,
            index,
            grammar: self.grammars.get(&roots),
            documents: &self.documents,
            positions: Positions::new(&self.documents),
        })
    }

    fn build_index(&mut self, roots: &Roots) -> Option<()> {
        let loader = self.documents.loader(roots);
        if let Ok(grammar) = loader.load() {
            self.grammars.insert(roots.clone(), grammar);
        }
        let mut index = Index::new(&loader).ok()?;
        for name in self.suites(roots) {
            if let Some(text) = self.documents.text(&name) {
                index.add_suite(&name, &text, self.grammars.get(roots));
            }
        }
        self.indices.insert(roots.clone(), index);
        Some(())
    }

    /// The open suites of a grammar.
    fn suites(&self, roots: &Roots) -> Vec<String> {
        let own = self
            .roots
            .iter()
            .filter(|(_, own)| own.as_ref() == Some(roots));
        let names = own.map(|(name, _)| name.clone());
        names
            .filter(|name| self.documents.open[name].is_suite)
            .collect()
    }
}
