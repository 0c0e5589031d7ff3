//! Advice to go with a syntax error, where the text shows a habit from elsewhere.

use crate::base::text::Problem;

/// `needs_logic` says that the declaration can be read with the signs of displacement.
pub(super) fn on_declaration(mut problem: Problem, text: &str, needs_logic: bool) -> Problem {
    if ["#", "//", "/*", "--", ";"]
        .iter()
        .any(|mark| text.starts_with(mark))
    {
        problem.message += "; a comment begins with `%`";
    } else if needs_logic {
        problem.message += "; for `↑ ↓ ⊙ ^ ˇ □`, declare `logic displacement` in this file";
    }
    problem
}
