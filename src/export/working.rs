//! What stands under a proof about its formula: the reduction of its term, or else just the result.

use rustc_hash::FxHashSet;

use super::exhibit::Section;
use super::format::Style;
use super::line::{Face, Line};
use super::mathematics;
use super::options::Exporter;
use super::ruler::Ruler;
use super::size::SizeLimit;
use super::typesetter::Typesetter;
use crate::analysis::composition::reduction;
use crate::base::budget::{Budget, Limit, Meter};

/// The columns that are kept for the signs.
const SIGN_COLUMNS: f64 = 5.0;

/// One line of a working, and the sign that says how it follows from the one before.
pub(super) struct Step {
    pub(super) sign: Line,
    pub(super) line: Line,
}

/// The lines, fitted to the width. There are none unless they are asked for.
pub(super) fn working(
    section: &Section<'_>,
    options: &Exporter,
    ruler: Ruler,
    limit: &mut SizeLimit,
) -> Result<Vec<Step>, Limit> {
    let most = ruler.columns(options.columns()) - SIGN_COLUMNS * ruler.column();
    let mut steps = Vec::new();
    let mut add = |sign: Line, line: Line| {
        let signs = [sign].into_iter().chain(std::iter::repeat(Line::default()));
        steps.extend(
            signs
                .zip(ruler.wrap(&line, most))
                .map(|(sign, line)| Step { sign, line }),
        );
        limit.take(line.bytes())
    };
    if options.reduction {
        let short = options.eta_short.then(|| section.proof.eta_short().0);
        let proof = short.as_ref().unwrap_or(section.proof);
        add(Line::default(), Typesetter::whole_term(proof))?;
        let formulas = reduction(proof, &mut Meter::new(Budget::default()))?;
        for (position, formula) in formulas.iter().flatten().enumerate() {
            let sign = match position {
                0 => Line::new(Face::Sign, "="),
                _ => Line::new(Face::Sign, "→").with(Face::Index, "β"),
            };
            add(sign, mathematics::formula(formula, &FxHashSet::default()))?;
        }
    } else if let Some(formula) = section.formula {
        let asks_for_formulas = options.formulas || options.types;
        let is_at_root =
            options.formulas && options.style != Style::Net && section.has_step_formulas();
        if (options.meanings || asks_for_formulas) && !is_at_root {
            let mut line = mathematics::formula(formula, &FxHashSet::default());
            if options.types {
                line = line
                    .with(Face::Sign, " : ")
                    .then(mathematics::of_type(&formula.ty()));
            }
            add(Line::default(), line)?;
        }
    }
    Ok(steps)
}

/// The lines for a monospaced font, with the signs in a column of their own.
pub(super) fn as_text(steps: &[Step]) -> Vec<String> {
    let signs: Vec<String> = steps.iter().map(|step| step.sign.to_string()).collect();
    let width = signs
        .iter()
        .map(|sign| sign.chars().count())
        .max()
        .unwrap_or(0);
    let space = if width > 0 { " " } else { "" };
    let lines = signs
        .iter()
        .zip(steps)
        .map(|(sign, step)| format!("{sign:<width$}{space}{}", step.line));
    lines.collect()
}
