//! Proofs, readings, formulas and models.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use tacg::{Exhibit, ExportError, Notation};

use crate::guard::{guarded, limit, raise};
use crate::options::{self, invalid};

fn export(exhibit: Exhibit, given: &Bound<'_, PyDict>) -> PyResult<String> {
    let options = options::export(given)?;
    let exported = guarded(given.py(), || options.exporter()?.export([exhibit]))?;
    exported.map_err(|error| match error {
        ExportError::Limit(reached) => limit(reached),
        other => invalid(other),
    })
}

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Proof(pub(crate) tacg::Proof);

#[pymethods]
impl Proof {
    fn term(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.term())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.to_string())
    }

    fn export(&self, given: &Bound<'_, PyDict>) -> PyResult<String> {
        export((&self.0).into(), given)
    }
}

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Reading(pub(crate) tacg::Reading);

#[pymethods]
impl Reading {
    fn cost(&self) -> u64 {
        self.0.cost
    }

    fn proof(&self) -> Proof {
        Proof(self.0.proof.clone())
    }

    fn formula(&self) -> Option<Formula> {
        self.0.formula.as_ref().ok().cloned().map(Formula)
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || serde_json::to_string(&self.0))?.map_err(invalid)
    }

    fn export(&self, given: &Bound<'_, PyDict>) -> PyResult<String> {
        export((&self.0).into(), given)
    }
}

#[pyclass(frozen, eq, hash, module = "tacg._native")]
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Formula(pub(crate) tacg::Formula);

#[pymethods]
impl Formula {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Formula> {
        let formula = guarded(py, || text.parse::<tacg::Formula>())?;
        formula
            .map(Formula)
            .map_err(|error| raise(py, "InputError", &error))
    }

    fn write(&self, py: Python<'_>, notation: &str) -> PyResult<String> {
        let notation: Notation = notation.parse().map_err(invalid)?;
        guarded(py, || self.0.write(notation))?.map_err(invalid)
    }

    fn type_name(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.ty().to_string())
    }
}

#[pyclass(frozen, module = "tacg._native")]
pub(crate) struct Model(pub(crate) tacg::Model);

#[pymethods]
impl Model {
    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Model> {
        let model = guarded(py, || tacg::Model::parse(text))?;
        model
            .map(Model)
            .map_err(|error| raise(py, "InputError", &error))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf, encoding: Option<&str>) -> PyResult<Model> {
        let decoding = options::decoding(encoding)?;
        let model = guarded(py, || tacg::Model::load_with(path, decoding))?;
        model
            .map(Model)
            .map_err(|error| raise(py, "InputError", &error))
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        guarded(py, || self.0.to_string())
    }
}
