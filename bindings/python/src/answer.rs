//! The answer to one input, of whichever command.

use pyo3::prelude::*;
use tacg::api::{self, Verdict};

use crate::guard::guarded;
use crate::values::{Formula, Proof, Reading};

/// The input, the verdict, the reason, and the number of proofs in decimal.
type Summary<'a> = (&'a str, &'static str, Option<&'a str>, String);

/// What Python asks of an answer. All else is read from its JSON.
pub(crate) trait Outcome: Send + Sync {
    fn to_json(&self) -> String;
    fn to_text(&self) -> String;
    fn exit_status(&self) -> u8;
    fn summary(&self) -> Summary<'_>;

    fn readings(&self) -> &[tacg::Reading] {
        &[]
    }

    fn proofs(&self) -> &[tacg::Proof] {
        &[]
    }

    fn formulas(&self) -> Vec<Option<&tacg::Formula>> {
        Vec::new()
    }
}

fn unproved<'a>(input: &'a str, verdict: Verdict, reason: &'a Option<String>) -> Summary<'a> {
    (input, verdict.name(), reason.as_deref(), "0".to_owned())
}

/// `with heading` is for an answer that has one, and `without heading` for one that has its fields.
macro_rules! outcome {
    ($answer:ty, with heading $($method:item)*) => {
        outcome!($answer, $($method)* fn summary(&self) -> Summary<'_> {
            let api::Heading { input, verdict, reason, proofs, .. } = &self.heading;
            (input, verdict.name(), reason.as_deref(), proofs.to_string())
        });
    };
    ($answer:ty, without heading $($method:item)*) => {
        outcome!($answer, $($method)* fn summary(&self) -> Summary<'_> {
            unproved(&self.input, self.verdict, &self.reason)
        });
    };
    ($answer:ty, $($method:item)*) => {
        impl Outcome for $answer {
            fn to_json(&self) -> String {
                api::Answer::json(self)
            }

            fn to_text(&self) -> String {
                self.to_string()
            }

            fn exit_status(&self) -> u8 {
                api::Answer::status(self).code()
            }

            $($method)*
        }
    };
}

outcome!(api::Cases, with heading);
outcome!(api::Export, with heading);
outcome!(api::Analyses, without heading);
outcome!(api::Spellings, without heading);
outcome!(api::Proofs, with heading
    fn proofs(&self) -> &[tacg::Proof] {
        &self.shown
    }
);
outcome!(api::Evaluation, with heading
    fn readings(&self) -> &[tacg::Reading] {
        &self.readings
    }
);
outcome!(api::Explanation, with heading
    fn readings(&self) -> &[tacg::Reading] {
        &self.causes.readings
    }
);
outcome!(api::Truth, with heading
    fn formulas(&self) -> Vec<Option<&tacg::Formula>> {
        self.readings.iter().map(|reading| Some(&reading.formula.formula)).collect()
    }
);
outcome!(api::Inference, without heading
    fn formulas(&self) -> Vec<Option<&tacg::Formula>> {
        let shown = self.judgement.formulas.iter();
        shown.map(|shown| Some(&shown.as_ref()?.formula)).collect()
    }
);

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Answer(pub(crate) Box<dyn Outcome>);

#[pymethods]
impl Answer {
    fn json(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.to_json())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.to_text())
    }

    fn status(&self) -> u8 {
        self.0.exit_status()
    }

    fn summary(&self) -> Summary<'_> {
        self.0.summary()
    }

    fn readings(&self) -> Vec<Reading> {
        self.0.readings().iter().cloned().map(Reading).collect()
    }

    fn proofs(&self) -> Vec<Proof> {
        self.0.proofs().iter().cloned().map(Proof).collect()
    }

    fn formulas(&self) -> Vec<Option<Formula>> {
        let formulas = self.0.formulas().into_iter();
        formulas
            .map(|formula| formula.cloned().map(Formula))
            .collect()
    }
}
