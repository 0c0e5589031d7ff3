//! Python's keyword arguments as the library's options.

use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use tacg::api::{
    CasesOptions, EvalOptions, ExplainOptions, ExportOptions, InferOptions, MorphOptions,
    ProveOptions, TruthOptions,
};
use tacg::{Budget, Count, Decoding, Format, Style};

pub(crate) fn invalid(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub(crate) fn decoding(encoding: Option<&str>) -> PyResult<Decoding> {
    encoding.map_or(Ok(Decoding::default()), |name| {
        name.parse().map_err(invalid)
    })
}

/// Sets each option that is given and is not `None`. `set` says whether it knows the name.
fn read<T>(
    given: &Bound<'_, PyDict>,
    mut options: T,
    set: impl Fn(&mut T, &str, &Bound<'_, PyAny>) -> PyResult<bool>,
) -> PyResult<T> {
    for (name, value) in given {
        let name: &str = name.extract()?;
        if !value.is_none() && !set(&mut options, name, &value)? {
            return Err(PyTypeError::new_err(format!(
                "there is no option `{name}` here"
            )));
        }
    }
    Ok(options)
}

fn set_budget(budget: &mut Budget, name: &str, value: &Bound<'_, PyAny>) -> PyResult<bool> {
    match name {
        "max_steps" => budget.steps = value.extract()?,
        "max_memory" => budget.memory = value.extract::<usize>()?.saturating_mul(1 << 20),
        _ => return Ok(false),
    }
    Ok(true)
}

/// 0 stands for no cap, as on the command line.
fn limit(value: &Bound<'_, PyAny>) -> PyResult<usize> {
    Ok(match value.extract()? {
        0 => usize::MAX,
        limit => limit,
    })
}

/// `nth` counts from 1, and the library from 0.
fn index(nth: &Bound<'_, PyAny>) -> PyResult<Count> {
    let nth = nth.str()?.to_str()?.parse::<Count>().ok();
    nth.and_then(|nth| nth.less_one())
        .ok_or_else(|| invalid("nth is a whole number from 1"))
}

fn parsed<T: FromStr<Err: Display>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.extract::<&str>()?.parse().map_err(invalid)
}

pub(crate) fn budget(given: &Bound<'_, PyDict>) -> PyResult<Budget> {
    read(given, Budget::default(), set_budget)
}

pub(crate) fn prove(given: &Bound<'_, PyDict>) -> PyResult<ProveOptions> {
    read(given, ProveOptions::default(), |options, name, value| {
        match name {
            "all" => options.all = value.is_truthy()?,
            "nth" => options.first = Some(index(value)?),
            "limit" => options.limit = limit(value)?,
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn eval(given: &Bound<'_, PyDict>) -> PyResult<EvalOptions> {
    read(given, EvalOptions::default(), |options, name, value| {
        match name {
            "all" => options.all = value.is_truthy()?,
            "limit" => options.limit = limit(value)?,
            "notation" => options.notation = parsed(value)?,
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn explain(given: &Bound<'_, PyDict>) -> PyResult<ExplainOptions> {
    read(given, ExplainOptions::default(), |options, name, value| {
        match name {
            "trace" => options.traced = 0..if value.is_truthy()? { usize::MAX } else { 0 },
            "nth" => options.proof = Some(index(value)?),
            "limit" => options.readings = limit(value)?,
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn cases(given: &Bound<'_, PyDict>) -> PyResult<CasesOptions> {
    read(given, CasesOptions::default(), |options, name, value| {
        match name {
            "min_confidence" => options.min_confidence = value.extract()?,
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn truth(given: &Bound<'_, PyDict>) -> PyResult<TruthOptions> {
    read(given, TruthOptions::default(), |options, name, value| {
        match name {
            "all" => options.all = value.is_truthy()?,
            "limit" => options.limit = limit(value)?,
            "formula" => options.formula = value.is_truthy()?,
            "notation" => options.notation = parsed(value)?,
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn infer(given: &Bound<'_, PyDict>) -> PyResult<InferOptions> {
    read(given, InferOptions::default(), |options, name, value| {
        match name {
            "all" => options.all = value.is_truthy()?,
            "limit" => options.limit = limit(value)?,
            "formula" => options.formula = value.is_truthy()?,
            "notation" => options.notation = parsed(value)?,
            "prover" => options.prover = Some(value.extract()?),
            "time_limit" => {
                options.time_limit =
                    Duration::try_from_secs_f64(value.extract()?).map_err(invalid)?;
            }
            _ => return set_budget(&mut options.budget, name, value),
        }
        Ok(true)
    })
}

pub(crate) fn morph(given: &Bound<'_, PyDict>) -> PyResult<MorphOptions> {
    read(given, MorphOptions::default(), |options, name, value| {
        if name == "limit" {
            options.limit = limit(value)?;
        }
        Ok(name == "limit")
    })
}

pub(crate) fn export(given: &Bound<'_, PyDict>) -> PyResult<ExportOptions> {
    let unknown = |what: &str, names: Vec<&str>| {
        invalid(format!("the {what} is one of {}", names.join(", ")))
    };
    let formats = || unknown("format", Format::ALL.iter().map(|it| it.name()).collect());
    let styles = || unknown("style", Style::ALL.iter().map(|it| it.name()).collect());
    let options = read(
        given,
        ExportOptions::new(Format::Text),
        |options, name, value| {
            match name {
                "format" => options.format = Format::named(value.extract()?).ok_or_else(formats)?,
                "style" => options.style = Style::named(value.extract()?).ok_or_else(styles)?,
                "terms" => options.terms = value.is_truthy()?,
                "formulas" => options.formulas = value.is_truthy()?,
                "types" => options.types = value.is_truthy()?,
                "reduction" => options.reduction = value.is_truthy()?,
                "eta_short" => options.eta_short = value.is_truthy()?,
                "names" => options.names = value.is_truthy()?,
                "strings" => options.strings = Some(value.is_truthy()?),
                "meaning" => options.meaning = value.is_truthy()?,
                "features" => options.features = Some(value.is_truthy()?),
                "fragment" => options.fragment = value.is_truthy()?,
                "width" => options.width = Some(value.extract()?),
                "all" => options.all = value.is_truthy()?,
                "limit" => options.limit = limit(value)?,
                _ => return set_budget(&mut options.budget, name, value),
            }
            Ok(true)
        },
    )?;
    options.exporter().map_err(invalid)?;
    Ok(options)
}
