//! Which of NLTK's formats a file is in.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// With probabilities or without.
    Cfg,
    Fcfg,
    Ccg,
}

impl Format {
    pub(super) fn guess(path: &Path, text: &str) -> Format {
        let extension = path
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase());
        let mut lines = text
            .lines()
            .map(str::trim)
            .filter(|line| !line.starts_with('#'));
        // Every other piece of a line is a word in quotes.
        let has_features = |line: &str| {
            line.split(['\'', '"'])
                .step_by(2)
                .flat_map(|part| part.split('[').skip(1))
                .any(|bracket| {
                    !bracket.starts_with(|next: char| next.is_ascii_digit() || next == '.')
                })
        };
        match extension.as_deref() {
            _ if lines.clone().any(|line| line.starts_with(":-")) => Format::Ccg,
            Some("ccg") => Format::Ccg,
            Some("cfg" | "pcfg") => Format::Cfg,
            Some("fcfg") => Format::Fcfg,
            _ if lines.any(has_features) => Format::Fcfg,
            _ => Format::Cfg,
        }
    }
}
