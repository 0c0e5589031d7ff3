//! The symbols of LaTeX's mathematics mode. They need no package.

use super::infix::Symbols;

pub(super) const SYMBOLS: Symbols = Symbols {
    binders: ["\\lambda ", "\\forall ", "\\exists ", "\\iota "],
    between_variables: "\\,",
    before_type: "{:}",
    before_body: ".\\,",
    not: "\\neg ",
    connectives: [" \\wedge ", " \\vee ", " \\to ", " \\leftrightarrow "],
    comparisons: [" = ", " \\neq ", " < ", " \\leq ", " > ", " \\geq "],
    truth_values: ["\\bot ", "\\top "],
    count: "\\mathrm{count}",
    projections: ["\\pi_1", "\\pi_2"],
    pair_brackets: ["\\langle ", "\\rangle "],
    times: " \\times ",
    variable,
};

/// A constant is upright, as the name of a function is.
pub(super) fn constant(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        format!("\\mathrm{{{name}}}")
    } else {
        format!("\\textrm{{{}}}", escape(name))
    }
}

/// A variable is italic, and the digits that end its name are a subscript.
fn variable(name: &str) -> String {
    let unprimed = name.trim_end_matches(['\'', '′']);
    let primes = "'".repeat(name[unprimed.len()..].chars().count());
    let stem = unprimed.trim_end_matches(|last: char| last.is_ascii_digit());
    let letters = match stem.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => stem.to_owned(),
        _ => format!("\\textit{{{}}}", escape(stem)),
    };
    match &unprimed[stem.len()..] {
        "" => format!("{letters}{primes}"),
        digits => format!("{letters}_{{{digits}}}{primes}"),
    }
}

/// Text for LaTeX's text mode, in which nothing acts as a command.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += "\\textbackslash{}",
            '^' => escaped += "\\textasciicircum{}",
            '~' => escaped += "\\textasciitilde{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            '"' => escaped += "\\texttt{\\char34}",
            '′' => escaped += "$'$",
            other if other.is_control() => escaped.push(' '),
            other => match GREEK.iter().find(|(letter, _)| *letter == other) {
                Some((_, command)) => escaped += &format!("$\\{command}$"),
                None => escaped.push(other),
            },
        }
    }
    escaped
}

/// pdfLaTeX has these letters only in mathematics mode.
const GREEK: [(char, &str); 23] = [
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "epsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
];
