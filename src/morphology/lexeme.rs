//! The id of a lexeme. The grammar has the lexemes; spelling only says which a morpheme has.

use crate::base::id::id;

id! {
    pub(crate) struct LexemeId(u32);
}
