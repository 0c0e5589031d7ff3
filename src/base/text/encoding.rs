//! Tells the encoding of bytes that do not say. General detectors need more than one short line,
//! so each candidate is scored by how surprising its text would be, and the detector only
//! settles close calls. What stays in doubt is reported, not guessed.

pub(super) mod transcode;

use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::sort::StableSort;

/// How many bytes are looked at.
pub(super) const SAMPLE: usize = 1 << 16;
/// A lead of this many bits decides; one of a third as many does if the detector agrees.
const DECISIVE: u32 = 12;

/// UTF-16 that is longer than this many bytes has some ASCII or much kana to show for it.
const SHORT: usize = 256;

/// How text that is not UTF-8 is decoded. By default its encoding is detected; a name, as
/// `--encoding` takes it, says which it is. UTF-8 and a byte-order mark are recognised either way.
///
/// ```
/// let latin: tacg::Decoding = "latin1".parse()?;
/// assert_eq!(latin.decode(b"caf\xE9\r\n".to_vec())?, "café\n");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Decoding(pub(super) Given);

/// The encoding that the user has named, if any.
type Given = Option<&'static Encoding>;

impl FromStr for Decoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let label = label
            .to_lowercase()
            .replace("latin-1", "latin1")
            .replace("cp932", "sjis")
            .replace("eucjp", "euc-jp");
        // These two are recognised by their bytes.
        if matches!(
            label.as_str(),
            "utf-32" | "utf-32le" | "utf-32be" | "iso-2022-jp" | "jis"
        ) {
            return Ok(Decoding(None));
        }
        let known = Encoding::for_label_no_replacement(label.as_bytes());
        match known.filter(|encoding| encoding.is_ascii_compatible() || is_wide(encoding)) {
            Some(encoding) => Ok(Decoding(Some(encoding))),
            None => {
                Err("no such encoding; try utf-8, utf-16le, shift_jis, euc-jp or latin1".to_owned())
            }
        }
    }
}

pub(super) fn is_wide(encoding: &Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

/// What the first bytes show: a byte-order mark, with its length, or UTF-16 without one. It is an error
/// if they leave UTF-16 in doubt.
pub(super) fn declared(
    start: &[u8],
    given: Given,
) -> Result<Option<(&'static Encoding, usize)>, String> {
    let start = &start[..start.len().min(SAMPLE)];
    if let Some((encoding, length)) = Encoding::for_bom(start) {
        // Two stray bytes before ordinary lines are no mark.
        let is_stray = is_wide(encoding)
            && start.contains(&b'\n')
            && !start.contains(&0)
            && wide(start, encoding).is_none();
        return Ok((!is_stray).then_some((encoding, length)));
    }
    if transcode::is_iso_2022_jp(start) {
        return Ok(None);
    }
    Ok(unmarked(start, given)?.map(|encoding| (encoding, 0)))
}

fn units(bytes: &[u8], encoding: &'static Encoding) -> impl Iterator<Item = u16> {
    let is_little = encoding == UTF_16LE;
    let unit = move |pair: &[u8; 2]| {
        if is_little {
            u16::from_le_bytes(*pair)
        } else {
            u16::from_be_bytes(*pair)
        }
    };
    bytes.as_chunks().0.iter().map(unit)
}

fn is_ascii_text(unit: &u16) -> bool {
    matches!(unit, 0x9..=0xD | 0x20..=0x7E)
}

/// How surprising the bytes are as UTF-16, if they are text in it. Where much is ASCII, the rest may be in
/// any script.
fn wide(bytes: &[u8], encoding: &'static Encoding) -> Option<u32> {
    let (text, _) = encoding.decode_without_bom_handling(&bytes[..bytes.len() & !1]);
    let text = text.replace('\u{FEFF}', "");
    let is_foreign = || {
        let is_control = |character: char| character.is_control() && !character.is_whitespace();
        32 * units(bytes, encoding).filter(is_ascii_text).count() >= bytes.len()
            && !text.contains(is_control)
    };
    (bytes.len().is_multiple_of(2) && (is_foreign() || is_plausible(&text)))
        .then(|| surprise(&text))
}

/// Which UTF-16 the bytes are, if they are.
fn unmarked(start: &[u8], given: Given) -> Result<Option<&'static Encoding>, String> {
    let is_utf_8 = str::from_utf8(start).map_or_else(|error| error.error_len().is_none(), |_| true);
    let narrow =
        |encoding: &'static Encoding| surprise(&encoding.decode_without_bom_handling(start).0);
    if let Some(given) = given.filter(|given| is_wide(given))
        && (!is_utf_8
            || start.contains(&0)
            || wide(start, given).is_some_and(|bits| bits < narrow(UTF_8)))
    {
        return Ok(Some(given));
    }
    let kana = |encoding| {
        units(start, encoding)
            .filter(|unit| matches!(unit, 0x3001..=0x30FF))
            .count()
    };
    let is_shown = |encoding: &'static Encoding| {
        let ascii = units(start, encoding).filter(is_ascii_text).count();
        let all = start.len() / 2;
        (ascii > 0
            && (2 * ascii > all || !is_utf_8 || units(start, encoding).any(|unit| unit == 0xA)))
            || (!is_utf_8 && kana(encoding) > 1 && 3 * kana(encoding) >= all)
    };
    let likeliest = |is_tried: &dyn Fn(&'static Encoding) -> bool| {
        let tried = [UTF_16LE, UTF_16BE]
            .into_iter()
            .filter(|encoding| is_tried(encoding));
        tried
            .filter_map(|encoding| Some((wide(start, encoding)?, encoding)))
            .min_by_key(|(bits, _)| *bits)
    };
    if let Some((_, encoding)) = likeliest(&is_shown) {
        return Ok(Some(encoding));
    }
    // A short text may show nothing, and then only its other readings can speak for it.
    let is_narrow =
        start.contains(&b'\n') || start.iter().all(|byte| is_ascii_text(&u16::from(*byte)));
    if is_narrow || start.len() > SHORT || given.is_some() {
        return Ok(None);
    }
    let Some((bits, encoding)) = likeliest(&|encoding| !is_utf_8 || kana(encoding) > 0) else {
        return Ok(None);
    };
    let rivals = [UTF_8, SHIFT_JIS, EUC_JP, WINDOWS_1252].map(|rival| (narrow(rival), rival));
    let (least, rival) = rivals
        .into_iter()
        .min_by_key(|(bits, _)| *bits)
        .unwrap_or(rivals[0]);
    match least.saturating_sub(bits) {
        // Any bytes make rare kanji.
        _ if 2 * bits > 13 * start.len() as u32 => Ok(None),
        DECISIVE.. => Ok(Some(encoding)),
        lead if 3 * lead >= DECISIVE && !is_utf_8 => Err(doubt(encoding, rival)),
        _ => Ok(None),
    }
}

/// The first lines that are not ASCII.
pub(super) fn sample(bytes: &[u8]) -> Vec<&[u8]> {
    let mut lines = Vec::new();
    let mut size = 0;
    let mut rest = bytes;
    while size <= SAMPLE / 4
        && let Some(line) = super::fold::next_line_beyond_ascii(rest)
    {
        size += line.len();
        lines.push(&rest[line.clone()]);
        rest = &rest[line.end..];
    }
    lines
}

/// Whether most lines are valid UTF-8. Those that may be so by chance have a say only if they are
/// all there is.
pub(super) fn is_utf_8(lines: &[&[u8]], given: Given) -> bool {
    let valid: Vec<&str> = lines
        .iter()
        .filter_map(|line| str::from_utf8(line).ok())
        .collect();
    if let Some(given) = given.filter(|given| !is_wide(given) && valid.len() == lines.len()) {
        return given == UTF_8 || lines.is_empty() || !is_as_likely(given, &valid);
    }
    let doubtful = valid.iter().filter(|text| may_be_chance(text)).count();
    if doubtful < lines.len() {
        return 2 * (valid.len() - doubtful) >= lines.len() - doubtful;
    }
    // No word consists of a rare Latin letter, a modifier or an accent.
    let is_no_word = |character| matches!(character, '\u{180}'..='\u{24F}' | '\u{2A9}'..='\u{385}');
    !valid.iter().any(|text| text.contains(is_no_word))
}

/// Whether lines of valid UTF-8 are about as likely to be in an encoding that has been named or found.
pub(super) fn is_as_likely(encoding: &'static Encoding, lines: &[&str]) -> bool {
    let other = |line: &&str| surprise(&encoding.decode_without_bom_handling(line.as_bytes()).0);
    lines.iter().map(other).sum::<u32>()
        < lines.iter().map(|line| surprise(line)).sum::<u32>() + DECISIVE / 2
}

/// Whether a text is also a few common characters of EUC-JP. One in seven of those is valid UTF-8.
fn may_be_chance(text: &str) -> bool {
    let is_common = |character: char| {
        matches!(
            character.encode_utf8(&mut [0; 4]).as_bytes(),
            [_] | [0xC2..=0xCF, 0xA1..=0xBF]
        )
    };
    let joins = |pair: &[u8]| pair.iter().any(u8::is_ascii_alphabetic) && !pair.is_ascii();
    text.chars().all(is_common)
        && !text.as_bytes().windows(2).any(joins)
        && surprise(&EUC_JP.decode_without_bom_handling(text.as_bytes()).0) < surprise(text)
}

/// The encoding of lines that are not all ASCII, or why it cannot be told.
pub(super) fn guess(lines: &[&[u8]], given: Given) -> Result<&'static Encoding, String> {
    if is_utf_8(lines, given) {
        return Ok(UTF_8);
    }
    if let Some(given) = given.filter(|given| !is_wide(given)) {
        return Ok(given);
    }
    let mut scored = [SHIFT_JIS, EUC_JP, WINDOWS_1252].map(|encoding| {
        let texts = lines
            .iter()
            .map(|line| encoding.decode_without_bom_handling_and_without_replacement(line));
        let bits: Vec<Option<u32>> = texts
            .map(|text| {
                text.filter(|text| is_plausible(text))
                    .map(|text| surprise(&text))
            })
            .collect();
        let total = bits
            .iter()
            .zip(lines)
            .map(|(bits, line)| bits.unwrap_or(32 + 12 * line.len() as u32))
            .sum::<u32>();
        (bits.iter().all(Option::is_none), total, encoding)
    });
    scored.stable_sort_by_key(|(impossible, total, _)| (*impossible, *total));
    let [(impossible, least, best), (unrivalled, next, second), _] = scored;
    if impossible {
        return Err("it is not text in UTF-8, UTF-16, Shift_JIS, EUC-JP or Latin-1; name its encoding with --encoding".to_owned());
    }
    let detected = || {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&lines.join(&b'\n'), true);
        detector.guess(Some(b"jp"), Utf8Detection::Deny)
    };
    if unrivalled
        || next - least >= DECISIVE
        || (3 * (next - least) >= DECISIVE && detected() == best)
    {
        return Ok(best);
    }
    Err(doubt(best, second))
}

fn doubt(one: &'static Encoding, other: &'static Encoding) -> String {
    format!(
        "its bytes could be {} or {}; say which with --encoding",
        name(one),
        name(other)
    )
}

/// What is said of a line that an encoding cannot decode.
pub(super) fn mismatch(encoding: &'static Encoding) -> String {
    format!(
        "is not valid {}; if that is the wrong encoding, name the right one with --encoding",
        name(encoding)
    )
}

fn name(encoding: &'static Encoding) -> &'static str {
    if encoding == WINDOWS_1252 {
        "Latin-1"
    } else {
        encoding.name()
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    Neutral,
    Ascii,
    Accented,
    Symbol,
    Wide,
    HalfWidth,
}

/// A character's script, and roughly how many bits it takes in real text of that script.
fn rarity(character: char) -> (Script, u32) {
    match character {
        'a'..='z' | 'A'..='Z' => (Script::Ascii, 5),
        '\t' | '\n' | '\r' | ' '..='~' => (Script::Neutral, 5),
        'ÿ' | 'þ' | 'ý' | 'ð' | 'Þ' | 'Ý' | 'Ð' => (Script::Accented, 16),
        '‘' | '’' | '“' | '”' | '–' | '—' | '…' | '\u{A0}' | '«' | '»' | '¿' | '¡' | '£' | '€'
        | '©' | '°' | '§' | '¥' | '×' => (Script::Symbol, 10),
        'ß'..='ü' | 'œ' => (Script::Accented, 7),
        'À'..='Ü' => (Script::Accented, 10),
        '\u{A1}'..='\u{BF}' => (Script::Symbol, 15),
        '\u{3000}'..='\u{309F}' => (Script::Wide, 7),
        '\u{30A0}'..='\u{30FF}' | '\u{FF01}'..='\u{FF5E}' | '\u{FFE5}' => (Script::Wide, 8),
        '\u{391}'..='\u{3C9}' | '\u{2190}'..='\u{22FF}' | '\u{2460}'..='\u{266F}' => {
            (Script::Neutral, 13)
        }
        'ﾞ' | 'ﾟ' | 'ｰ' => (Script::HalfWidth, 3),
        'ｯ' | 'ﾝ' => (Script::HalfWidth, 5),
        '\u{FF71}'..='\u{FF9F}' => (Script::HalfWidth, 6),
        '\u{FF61}'..='\u{FF70}' => (Script::HalfWidth, 9),
        '\u{4E00}'..='\u{9FFF}' => {
            // JIS X 0208 has the common characters before row 48.
            let mut buffer = [0; 4];
            let (bytes, _, missing) = EUC_JP.encode(character.encode_utf8(&mut buffer));
            (
                Script::Wide,
                if !missing && bytes[0] < 0xD0 { 11 } else { 17 },
            )
        }
        _ if character.is_control() || character == char::REPLACEMENT_CHARACTER => {
            (Script::Symbol, 60)
        }
        _ => (Script::Symbol, 24),
    }
}

/// Whether a half-width mark or small kana stands after something that cannot take it.
fn is_misplaced(before: char, character: char) -> bool {
    match character {
        'ﾞ' => !matches!(before, 'ｳ' | 'ｶ'..='ﾄ' | 'ﾊ'..='ﾎ'),
        'ﾟ' => !matches!(before, 'ﾊ'..='ﾎ'),
        'ｧ'..='ｮ' => !"ｲｳｷｸｼﾁﾂﾃﾄﾆﾋﾌﾐﾘﾞﾟ".contains(before),
        'ｯ' | 'ｰ' | 'ﾝ' => !matches!(before, 'ｧ'..='ﾟ'),
        _ => false,
    }
}

fn surprise(text: &str) -> u32 {
    let mut total = 0;
    let mut last = Script::Neutral;
    let mut before = ' ';
    for character in text.chars() {
        use Script::{Accented, Ascii, HalfWidth, Neutral, Symbol, Wide};
        let (script, bits) = rarity(character);
        total +=
            bits + if is_misplaced(before, character) {
                DECISIVE
            } else {
                0
            } + match (last, script) {
                (Wide, Wide) | (HalfWidth, HalfWidth) => 0,
                // Two half-width kana are so nearly as likely as the kanji that they are in EUC-JP.
                (Neutral, HalfWidth) => 2,
                (_, HalfWidth) => 6,
                (HalfWidth, Ascii | Accented | Symbol | Wide) => 9,
                (Neutral, _) | (_, Neutral) => 0,
                (Ascii, Ascii | Accented | Symbol) | (Accented | Symbol, Ascii) => 0,
                _ => 5,
            };
        last = script;
        before = character;
    }
    total
}

/// Whether a text is no more surprising than the rare but real characters of its scripts.
fn is_plausible(text: &str) -> bool {
    let allowance = |character: char| match rarity(character).0 {
        _ if character.is_ascii() => 5,
        Script::Wide | Script::Neutral => 17,
        _ => 11,
    };
    surprise(text) <= text.chars().map(allowance).sum::<u32>() + DECISIVE / 2
}
