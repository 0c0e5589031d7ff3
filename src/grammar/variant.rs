//! The form that a grammar takes for `tacg cases`. That command needs spans in the meanings, which
//! would keep apart readings that differ only in word order. So a grammar may declare
//! `let for-cases = no`, and record spans only where that name is `yes`.

use std::sync::OnceLock;

use super::{Grammar, Loader, Texts, compile};
use crate::syntax::tree::{Declaration, Form};

const SWITCH: &str = "for-cases";

/// The grammar with its switch on. It is loaded when it is first asked for.
pub(crate) struct CasesVariant {
    loader: Loader,
    loaded: OnceLock<Option<Grammar>>,
}

impl CasesVariant {
    /// `None` if the texts have no switch.
    pub(super) fn of(loader: &Loader, texts: &Texts) -> Option<CasesVariant> {
        let is_switch =
            |it: &Declaration| matches!(it, Declaration::Let { name, .. } if name.text == SWITCH);
        texts
            .declarations
            .iter()
            .any(is_switch)
            .then(|| CasesVariant {
                loader: loader.clone(),
                loaded: OnceLock::new(),
            })
    }

    fn load(&self) -> Option<Grammar> {
        let mut texts = self.loader.read().ok()?;
        for declaration in &mut texts.declarations {
            if let Declaration::Let { name, meaning } = declaration
                && name.text == SWITCH
                && let Form::Name(value) = &mut meaning.form
            {
                value.text = "yes".into();
            }
        }
        compile::grammar(texts).ok()
    }
}

impl Grammar {
    /// The grammar whose meanings `tacg cases` reads.
    pub(crate) fn for_cases(&self) -> &Grammar {
        let variant = self.tables.cases_variant.get();
        variant
            .and_then(|variant| variant.loaded.get_or_init(|| variant.load()).as_ref())
            .unwrap_or(self)
    }
}
