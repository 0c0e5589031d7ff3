//! A likely case frame for a predicate that the bundled grammar does not list, from how it is
//! written. The hints are model-labelled.

/// Frames, by the second halves of compound verbs.
const ENDINGS: [(&str, &str); 8] = [
    ("相互", "合う"),
    (
        "経験",
        "損なう 損ねる 損じる 違える 疲れる 遅れる 後れる 負け 死に 果てる",
    ),
    ("感情", "しがる たがる わがる めく"),
    ("認識", "慣れる 馴れる 慣れ 馴れ 飽きる 惚れる 忘れる"),
    (
        "移動",
        "回る 越える 越す 抜ける 渡る 歩く 上る 登る 下る 巡る 過ぎる 交う 廻る",
    ),
    ("滞在", "住む 籠もる 籠る こもる 泊まり"),
    ("対向", "掛かる かかる 向かう"),
    ("離脱", "去る 退く"),
];

/// Frames, by characters whose meaning the whole word mostly shares.
const CHARACTERS: [(&str, &str); 10] = [
    (
        "感情",
        "驚怖恐悲哀喜怒憤慨泣酔悩惑狂悦嘆歎慌怯焦恥呆苛悶奮痺憂愕震涙苦悲悄",
    ),
    ("認識", "感覚忘恋愛惚憎恨嫌妬慕悔惜悟敗勝慣馴飽憶望疑羨耐"),
    ("経験", "死没亡傷病患疲老衰損失溺眠睡飢痩肥儲夭逝迷克昇"),
    ("滞在", "住泊宿棲蔵"),
    ("存在", "在存"),
    ("設置", "設建築"),
    ("離脱", "脱辞退"),
    ("相互", "戦闘婚競"),
    ("移動", "往滑走歩巡航泳渡登周旅"),
    ("対向", "委求禁襲抗従仕挑応謝頼随媚仰"),
];

/// `word` is the usual spelling of a verb, or of what stands before する.
pub(super) fn hinted(word: &str) -> Option<&'static str> {
    let has_ending = |endings: &str| {
        endings
            .split(' ')
            .any(|ending| word.len() > ending.len() && word.ends_with(ending))
    };
    let by_ending = ENDINGS.iter().find(|(_, endings)| has_ending(endings));
    let by_character = || {
        CHARACTERS
            .iter()
            .find(|(_, characters)| word.contains(|one| characters.contains(one)))
    };
    by_ending.or_else(by_character).map(|(frame, _)| *frame)
}
