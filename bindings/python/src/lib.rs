//! `tacg._native`: the library's calls and values, with no more than Python needs to reach them.
//! The classes that users see are written in Python, in `python/tacg/`.

mod answer;
mod batch;
mod call;
mod grammar;
mod guard;
mod options;
mod tools;
mod values;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::batch::Batch;
    #[pymodule_export]
    use crate::call::Call;
    #[pymodule_export]
    use crate::grammar::{Grammar, Loader, bundled};
    #[pymodule_export]
    use crate::tools::{
        fit, import_jumandic, import_nltk, import_wordnet, main, read, verify, version,
    };
    #[pymodule_export]
    use crate::values::{Formula, Model, Proof, Reading};
}
