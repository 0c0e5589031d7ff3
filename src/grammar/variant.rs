//! The form that a grammar takes for `tacg cases`. That command needs spans in the meanings, which
//! would keep apart readings that differ only in word order. So a grammar may declare
//! `let for-cases = no`, and record spans only where that name is `yes`.

use std::panic::RefUnwindSafe;
use std::sync::OnceLock;

use super::Grammar;
use crate::base::cancel::shielded;
use crate::syntax::tree::{Declaration, Form};

const SWITCH: &str = "for-cases";

/// The grammar with its switch on. It is loaded when it is first asked for.
pub(crate) struct CasesVariant {
    load: Box<Load>,
    loaded: OnceLock<Option<Grammar>>,
}

/// It is given the grammar with its switch off.
type Load = dyn Fn(&Grammar) -> Option<Grammar> + Send + Sync + RefUnwindSafe;

impl CasesVariant {
    pub(super) fn new(
        load: impl Fn(&Grammar) -> Option<Grammar> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        CasesVariant {
            load: Box::new(load),
            loaded: OnceLock::new(),
        }
    }
}

pub(super) fn has_switch(declarations: &[Declaration]) -> bool {
    declarations
        .iter()
        .any(|it| matches!(it, Declaration::Let { name, .. } if name.text == SWITCH))
}

pub(super) fn switch_on(declarations: &mut [Declaration]) {
    for declaration in declarations {
        if let Declaration::Let { name, meaning } = declaration
            && name.text == SWITCH
            && let Form::Name(value) = &mut meaning.form
        {
            value.text = "yes".into();
        }
    }
}

impl Grammar {
    /// The grammar whose meanings `tacg cases` reads.
    pub(crate) fn for_cases(&self) -> &Grammar {
        let variant = self.tables.cases_variant.get();
        variant
            .and_then(|variant| {
                variant
                    .loaded
                    .get_or_init(|| shielded(|| (variant.load)(self)))
                    .as_ref()
            })
            .unwrap_or(self)
    }
}
