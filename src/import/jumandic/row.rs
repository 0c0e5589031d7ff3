//! One row of the dictionary: a word, its part of speech and JUMAN's notes on it.

/// Added to MeCab's cost of a word that JUMAN gathered automatically. Many are compounds whose last
/// part is the true head, and a cost of their own lets the ranking tell them from the rest.
const ACQUIRED: i32 = 30_000;

/// JUMAN's categories as markers; the first that a word's first category begins with is taken.
const MARKERS: [(&str, &str); 19] = [
    ("人工物-乗り物", "乗り物"),
    ("人工物-衣類", "衣類"),
    ("人工物-金銭", "金銭"),
    ("人工物-食べ物", "食べ物"),
    ("人工物", "人工物"),
    ("人", "人"),
    ("組織", "組織"),
    ("動物-部位", "身体"),
    ("動物", "動物"),
    ("植物", "植物"),
    ("自然物", "自然物"),
    ("場所-施設", "施設"),
    ("場所-自然", "地形"),
    ("場所-機能", "方向"),
    ("場所", "場所"),
    ("時間", "時間"),
    ("数量", "数量"),
    ("抽象物", "抽象物"),
    ("", "抽象物"),
];

pub(super) struct DictionaryRow<'a> {
    pub(super) word: &'a str,
    /// MeCab's cost: the lower, the commoner.
    pub(super) cost: i32,
    pub(super) part: &'a str,
    pub(super) subpart: &'a str,
    pub(super) conjugation: &'a str,
    pub(super) notes: &'a str,
}

impl<'a> DictionaryRow<'a> {
    /// `None` for an inflected form, a piece of an idiom, or a broken row.
    pub(super) fn new(line: &'a str) -> Option<Self> {
        let cells: Vec<&str> = line
            .trim_start_matches('\u{FEFF}')
            .splitn(11, ',')
            .collect();
        let [
            word,
            _,
            _,
            cost,
            part,
            subpart,
            conjugation,
            "*" | "基本形",
            _,
            _,
            notes,
        ] = cells[..]
        else {
            return None;
        };
        let cost: i32 = cost.parse().ok()?;
        let is_acquired = notes.contains("自動獲得");
        let row = DictionaryRow {
            word,
            cost: cost.saturating_add(if is_acquired { ACQUIRED } else { 0 }),
            part,
            subpart,
            conjugation,
            notes,
        };
        (notes != "連語" && !word.contains(char::REPLACEMENT_CHARACTER)).then_some(row)
    }

    /// What follows `name:` among the notes, up to its reading.
    pub(super) fn note(&self, name: &str) -> Option<&'a str> {
        let value = self
            .notes
            .split(' ')
            .find_map(|note| note.strip_prefix(name)?.strip_prefix(':'))?;
        value.split('/').next()
    }

    pub(super) fn marker(&self) -> Option<&'static str> {
        let categories = self.note("カテゴリ")?;
        if categories.contains("組織") && categories.contains("場所") {
            return Some("機関");
        }
        MARKERS
            .iter()
            .find(|(category, _)| categories.starts_with(category))
            .map(|(_, marker)| *marker)
    }
}
