//! Letters that TeX's usual fonts lack. A document takes them from another font. A fragment must
//! also compile under pdfLaTeX, so there they are commands: accents, Greek, and `tipa`'s for the IPA.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The command that [`FALLBACK_FONT`] defines.
pub(super) const FALLBACK: &str = "\\tacgfallback";

/// Takes the first font with the IPA that is installed.
pub(super) const FALLBACK_FONT: &str = r"\usepackage{fontspec}
\ExplSyntaxOn
\clist_map_inline:nn {Doulos~SIL, Charis~SIL, CMU~Serif, Noto~Serif, FreeSerif, Times~New~Roman, DejaVu~Serif}
  { \IfFontExistsTF{#1}{ \newfontfamily\tacgfallback{#1}[Scale=MatchLowercase] \clist_map_break: }{} }
\ExplSyntaxOff
\providecommand\tacgfallback{}
";

/// Each letter with the combining marks after it.
fn letters(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut characters = rest.char_indices();
        let (_, first) = characters.next()?;
        // What is not a letter may be part of a command, which must stay whole.
        let takes_marks = first.is_alphabetic();
        let next = characters.find(|(_, next)| !(takes_marks && is_combining_mark(*next)));
        let (letter, after) = rest.split_at(next.map_or(rest.len(), |(at, _)| at));
        rest = after;
        Some(letter)
    })
}

/// The text with the phonetic letters in the fallback font.
pub(super) fn with_fallback_font(text: &str) -> String {
    let is_lacking = |character| matches!(character, '\u{180}'..='\u{36F}' | '\u{1D00}'..='\u{1DFF}' | '\u{2070}'..='\u{209F}' | '‿' | 'ⱱ');
    let mut out = String::with_capacity(text.len());
    for letter in letters(text) {
        if letter.contains(is_lacking) {
            out.extend(["{", FALLBACK, " ", letter, "}"]);
        } else {
            out += letter;
        }
    }
    out
}

/// The text with a command for each letter that has one. What remains needs LuaLaTeX.
pub(super) fn with_commands(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for letter in letters(text) {
        match command(letter) {
            Some(command) => out += &command,
            None => out += letter,
        }
    }
    out
}

/// Whether pdfLaTeX reads a character with no package.
pub(super) fn is_built_in(character: char) -> bool {
    let is_punctuation = matches!(
        character,
        '–' | '—' | '‘' | '’' | '“' | '”' | '†' | '‡' | '€'
    );
    let is_letter = character <= 'ÿ' || matches!(character, 'ł' | 'Ł' | 'œ' | 'Œ' | 'ı');
    is_punctuation || (is_letter && !needs_t1(character) && character != 'ð')
}

/// Whether pdfLaTeX reads a character only in the font encoding T1.
pub(super) fn needs_t1(character: char) -> bool {
    "ÐÞþĐđŊĄąĘęĮįŲų«»‹›„‚".contains(character)
}

fn command(letter: &str) -> Option<String> {
    if letter
        .chars()
        .all(|character| is_built_in(character) || needs_t1(character))
    {
        return None;
    }
    let mut parts = letter.nfd();
    let base = parts.next()?;
    let code = phonetic(base);
    let mut set = match base {
        'i' => "\\i{}".to_owned(),
        _ if is_built_in(base) => base.to_string(),
        _ => code.clone().or_else(|| greek(base))?,
    };
    for mark in parts {
        set = format!("\\{}{{{set}}}", accent(mark)?);
    }
    // An accent finds its letter only within one font.
    Some(if code.is_some() {
        format!("\\textipa{{{set}}}")
    } else {
        set
    })
}

fn accent(mark: char) -> Option<&'static str> {
    Some(match mark {
        '\u{300}' => "`",
        '\u{301}' => "'",
        '\u{302}' => "^",
        '\u{303}' => "~",
        '\u{304}' => "=",
        '\u{306}' => "u",
        '\u{307}' => ".",
        '\u{308}' => "\"",
        '\u{30A}' => "r",
        '\u{30B}' => "H",
        '\u{30C}' => "v",
        '\u{323}' => "d",
        '\u{326}' => "textcommabelow",
        '\u{327}' => "c",
        '\u{331}' => "b",
        '\u{361}' => "t",
        _ => {
            return TIPA_ACCENTS
                .iter()
                .find(|(own, _)| *own == mark)
                .map(|(_, name)| *name);
        }
    })
}

/// The diacritics that need `tipa`.
pub(super) const TIPA_ACCENTS: [(char, &str); 17] = [
    ('\u{30F}', "textdoublegrave"),
    ('\u{318}', "textadvancing"),
    ('\u{319}', "textretracting"),
    ('\u{31C}', "textsublhalfring"),
    ('\u{31D}', "textraising"),
    ('\u{31E}', "textlowering"),
    ('\u{31F}', "textsubplus"),
    ('\u{320}', "textsubbar"),
    ('\u{324}', "textsubumlaut"),
    ('\u{325}', "textsubring"),
    ('\u{329}', "textsyllabic"),
    ('\u{32A}', "textsubbridge"),
    ('\u{32C}', "textsubwedge"),
    ('\u{32F}', "textsubarch"),
    ('\u{330}', "textsubtilde"),
    ('\u{339}', "textsubrhalfring"),
    ('\u{33A}', "textinvsubbridge"),
];

/// What a letter of the IPA is inside `\textipa`.
fn phonetic(letter: char) -> Option<String> {
    const SHORTHANDS: [&str; 2] = [
        "ɑɕðɛɸɣɦɪʝʁʎɱŋɔʔʕɾʃʊʋɯʏʒəɨʌɜɥɐɒɤɵɘʉɡˈː",
        "ACDEFGHIJKLMNOPQRSUVWYZ@1234567890g\":",
    ];
    const NAMED: &str = "ɓ texthtb ɗ texthtd ʄ texthtbardotlessj ɠ texthtg ʛ texthtscg ʙ textscb ɢ textscg \
        ʜ textsch ʟ textscl ɴ textscn ʀ textscr ɶ textscoelig ɖ textrtaild ɭ textrtaill ɳ textrtailn \
        ɽ textrtailr ʂ textrtails ʈ textrtailt ʐ textrtailz ɟ textbardotlessj ɲ textltailn ħ textcrh \
        ɧ texththeng ɫ textltilde ɬ textbeltl ɮ textlyoghlig ɰ textturnmrleg ɹ textturnr ɻ textturnrrtail \
        ɺ textturnlonglegr ʍ textturnw ʑ textctz ʡ textbarglotstop ʢ textbarrevglotstop ʘ textbullseye \
        ǀ textpipe ǁ textdoublepipe ǂ textdoublebarpipe ɚ textrhookschwa ɝ textrhookrevepsilon \
        ɞ textcloserevepsilon ʤ textdyoghlig ʧ textteshlig ʦ texttslig ʣ textdzlig ˌ textsecstress \
        ˑ texthalflength ˞ textrhoticity ‿ textbottomtiebar ǝ textschwa";
    const RAISED: [&str; 2] = ["ʰʲʷⁿˡˠˤʱᵐᵑᵊ", "hjwnlGQHmN@"];
    let paired = |[letters, codes]: [&str; 2]| {
        let mut pairs = letters.chars().zip(codes.chars());
        pairs.find(|(own, _)| *own == letter).map(|(_, code)| code)
    };
    let simple = match letter {
        'ʼ' => Some('\''),
        'ǃ' => Some('!'),
        _ => paired(SHORTHANDS),
    };
    simple
        .map(String::from)
        .or_else(|| paired(RAISED).map(|code| format!("\\super{{{code}}}")))
        .or_else(|| name_in(NAMED, letter).map(|name| format!("\\{name}{{}}")))
}

fn greek(letter: char) -> Option<String> {
    const NAMED: &str = "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa \
        μ mu ν nu ξ xi ρ rho ς varsigma σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma \
        Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Υ Upsilon Φ Phi Ψ Psi Ω Omega";
    const LIKE_LATIN: &str = "ο o Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X";
    name_in(NAMED, letter)
        .map(|name| format!("\\ensuremath{{\\{name}}}"))
        .or_else(|| name_in(LIKE_LATIN, letter).map(str::to_owned))
}

/// The word after a letter, in a list in which letters and their names alternate.
fn name_in(list: &'static str, letter: char) -> Option<&'static str> {
    let mut words = list.split(' ');
    words.find(|word| word.starts_with(letter))?;
    words.next()
}
