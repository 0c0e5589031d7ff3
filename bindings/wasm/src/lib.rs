//! The workbench's routes, for a worker in a browser. `page/worker.js` calls this.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use tacg::workbench::{self, Compiled, Draft, Host, Refusal, SCRATCH, Session, Text};
use tacg::{Budget, Loader};
use wasm_bindgen::prelude::*;

/// How many compiled grammars are kept.
const KEPT: usize = 3;
/// The budget of a sentence, as `tacg serve` has it by default.
const STEPS: u64 = 20_000_000;
const MEMORY: usize = 100 << 20;

#[wasm_bindgen(raw_module = "./lexicon.js")]
extern "C" {
    /// The files of a bundled grammar, as a JSON object from paths to texts. The first call fetches them.
    #[wasm_bindgen(js_name = filesOf)]
    fn files_of(grammar: &str) -> Option<String>;

    /// The text of one file, by its path in `lexicon/`.
    #[wasm_bindgen(js_name = textOf)]
    fn text_of(path: &str) -> Option<String>;
}

/// Answers the page's requests.
#[wasm_bindgen]
pub struct Workbench {
    bundled: Vec<String>,
    /// The latest first.
    compiled: RefCell<VecDeque<(Draft, Arc<Compiled>)>>,
}

#[wasm_bindgen]
impl Workbench {
    /// `bundled` are the names of the grammars that can be fetched.
    #[wasm_bindgen(constructor)]
    pub fn new(bundled: Vec<String>) -> Workbench {
        Workbench {
            bundled,
            compiled: RefCell::default(),
        }
    }

    /// The JSON that `tacg serve` gives at `/api/ROUTE`. It throws the reason for a refusal.
    pub fn ask(&self, route: &str, query: &str) -> Result<String, String> {
        let route = workbench::route(route).ok_or("there is no such route")?;
        let query = serde_json::from_str(query).map_err(|error| error.to_string())?;
        route(self, &query).map_err(|refusal| refusal.reason)
    }
}

impl Host for Workbench {
    fn session(&self) -> Session {
        let mut grammars = vec![SCRATCH.to_owned()];
        grammars.extend_from_slice(&self.bundled);
        Session {
            grammars,
            ..Session::default()
        }
    }

    fn budget(&self) -> Budget {
        Budget::default().with_steps(STEPS).with_memory(MEMORY)
    }

    fn loader(&self, draft: &Draft) -> Result<Loader, Refusal> {
        if draft.grammar != SCRATCH && !self.bundled.contains(&draft.grammar) {
            return Err(Refusal::bad("there is no such grammar"));
        }
        let loader = Loader::new().resolver(|path| text_of(path.to_str()?));
        Ok(workbench::bundled_loader(loader, draft))
    }

    fn companions(&self, grammar: &str) -> Vec<Text> {
        let files: BTreeMap<String, String> = files_of(grammar)
            .and_then(|json| serde_json::from_str(&json).ok())
            .unwrap_or_default();
        let files = files.iter().map(|(path, text)| (&**path, &**text));
        workbench::bundled_texts(grammar, files)
    }

    fn compile(&self, draft: &Draft) -> Result<Arc<Compiled>, Refusal> {
        let mut kept = self.compiled.borrow_mut();
        if let Some((_, compiled)) = kept.iter().find(|(known, _)| known == draft) {
            return Ok(compiled.clone());
        }
        let compiled = Arc::new(Compiled::new(
            self.loader(draft)?,
            &draft.goal,
            self.budget(),
        )?);
        kept.push_front((draft.clone(), compiled.clone()));
        kept.truncate(KEPT);
        Ok(compiled)
    }
}
