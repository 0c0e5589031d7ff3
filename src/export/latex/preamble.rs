//! What goes round the proofs. The packages that they need are read off their LaTeX, in which a
//! user's text can spell no command.

use super::letters::{
    FALLBACK, FALLBACK_FONT, TIPA_ACCENTS, is_built_in, needs_t1, with_commands, with_fallback_font,
};

/// The packages for trees, nets and symbols, as `\usepackage` takes them.
fn drawing_packages(body: &str) -> Vec<&'static str> {
    let mut packages = Vec::new();
    if body.contains("\\begin{prooftree}") {
        packages.push("{ebproof}");
    }
    if body.contains("\\begin{tikzpicture}") {
        packages.push("{tikz}");
    }
    if body.contains("\\square") || body.contains("\\Diamond") {
        packages.push("{amssymb}");
    }
    packages
}

/// A document for LuaLaTeX, with a page for each `tacgpage`.
pub(super) fn document(body: &str) -> String {
    let body = with_fallback_font(body);
    let mut out = String::from("% Compile with lualatex.\n");
    out += "\\documentclass[border=8pt, multi=tacgpage]{standalone}\n";
    for package in drawing_packages(&body).into_iter().chain(["{luatexja}"]) {
        out += &format!("\\usepackage{package}\n");
    }
    if body.contains(FALLBACK) {
        out += FALLBACK_FONT;
    }
    out + "\\newenvironment{tacgpage}{}{}\n\\begin{document}\n" + &body + "\\end{document}\n"
}

/// A fragment, after a comment that names what it needs.
pub(super) fn fragment(body: &str) -> String {
    let body = with_commands(body);
    let mut packages = drawing_packages(&body);
    let has_command = |name: &str| body.contains(&format!("\\{name}{{"));
    if has_command("textipa") || TIPA_ACCENTS.iter().any(|(_, name)| has_command(name)) {
        packages.push("{tipa}");
    }
    let needs_lua = body.contains(|character| !is_built_in(character) && !needs_t1(character));
    if needs_lua {
        packages.push("{luatexja}");
    } else if body.contains(needs_t1) {
        packages.extend(["[T1]{fontenc}", "{lmodern}"]);
    }
    let engines = if needs_lua {
        "lualatex"
    } else {
        "pdflatex or lualatex"
    };
    let packages: Vec<String> = packages
        .iter()
        .map(|package| format!("\\usepackage{package}"))
        .collect();
    format!("% For {engines}, with {}\n{body}", packages.join(" "))
}
