//! A command with its grammar and options, which can then be given any number of inputs.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use tacg::api;

use crate::answer::{Answer, Outcome};
use crate::grammar::Grammar;
use crate::guard::guarded;
use crate::options::{self, invalid};
use crate::values::Model;

pub(crate) type Work = Arc<dyn Fn(&str) -> Box<dyn Outcome> + Send + Sync>;

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Call(pub(crate) Work);

fn work<A: Outcome + 'static>(answer: impl Fn(&str) -> A + Send + Sync + 'static) -> Work {
    Arc::new(move |input| Box::new(answer(input)))
}

#[pymethods]
impl Call {
    /// With no grammar, the inputs are sequents or formulas.
    #[new]
    fn new(
        command: &str,
        grammar: Option<&Grammar>,
        model: Option<&Model>,
        given: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let grammar = grammar.map(|grammar| grammar.0.clone());
        let needed = || {
            grammar
                .clone()
                .ok_or_else(|| invalid("this needs a grammar"))
        };
        Ok(Call(match command {
            "prove" => {
                let options = options::prove(given)?;
                work(move |input| api::prove(grammar.as_ref(), input, &options))
            }
            "eval" => {
                let options = options::eval(given)?;
                work(move |input| api::eval(grammar.as_ref(), input, &options))
            }
            "export" => {
                let options = options::export(given)?;
                work(move |input| api::export(grammar.as_ref(), input, &options))
            }
            "truth" => {
                let options = options::truth(given)?;
                let model = model
                    .ok_or_else(|| invalid("this needs a model"))?
                    .0
                    .clone();
                work(move |input| api::truth(grammar.as_ref(), &model, input, &options))
            }
            "infer" => {
                let options = options::infer(given)?;
                work(move |input| {
                    let mut premises: Vec<&str> = input.split('\t').collect();
                    let hypothesis = premises.pop().unwrap_or_default();
                    api::infer(grammar.as_ref(), &premises, hypothesis, &options)
                })
            }
            "explain" => {
                let grammar = needed()?;
                let options = options::explain(given)?;
                work(move |input| api::explain(&grammar, input, &options))
            }
            "cases" => {
                let grammar = needed()?;
                let options = options::cases(given)?;
                work(move |input| api::cases(&grammar, input, &options))
            }
            "analyse" => {
                let grammar = needed()?;
                let options = options::morph(given)?;
                work(move |input| api::analyse(&grammar, input, &options))
            }
            "generate" => {
                let grammar = needed()?;
                let options = options::morph(given)?;
                work(move |input| api::generate(&grammar, input, &options))
            }
            _ => return Err(invalid(format!("there is no command `{command}`"))),
        }))
    }

    fn run(&self, input: &Bound<'_, PyString>) -> PyResult<Answer> {
        let text = input.to_string_lossy();
        guarded(input.py(), || Answer(self.0(&text)))
    }
}
