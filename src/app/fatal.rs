//! What ends a command before it has answered, and how messages are coloured.

#[derive(Debug, thiserror::Error)]
pub(super) enum Fatal {
    #[error(transparent)]
    Input(#[from] crate::Error),
    #[error("error: cannot write the output: {0}")]
    Output(#[from] std::io::Error),
    #[error("error: {0}")]
    Call(String),
}

/// `NO_COLOR` outweighs what `console` makes of the terminal and of `CLICOLOR_FORCE`.
pub(super) fn is_coloured(by_terminal: fn() -> bool) -> bool {
    std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()) && by_terminal()
}
