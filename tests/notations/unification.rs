//! The examples of unification in the notes on HPSG, section 2.2.

use tacg::Unifier;

use crate::common::grammar;

const SHAPES: &str = "sort 四角, 円 < 図形\nsort 長方形, ひし形 < 四角\nsort 正方形 < 長方形, ひし形\nsort 1cmの正方形 < 正方形";

const DIRECTORY: &str = "sort 名 = [名: _]
sort 名前 < 名 = [姓: _]
sort 古い名前 < 名 = [旧姓: _]
sort 住所 = [郵便番号: _, 住所: _]
sort 電話番号 = [電話番号: _]
sort 名簿項目 < 古い名前, 名前, 住所, 電話番号";

/// The two unify, in either order, to just what is expected, sharing included.
#[track_caller]
fn unifies(sorts: &str, left: &str, right: &str, expected: Option<&str>) {
    let mut unifier = Unifier::new(&grammar(sorts));
    let [left, right] = [left, right].map(|text| unifier.parse(text).unwrap());
    let expected = expected.map(|text| unifier.parse(text).unwrap());
    assert_eq!(unifier.unify(&left, &right), expected);
    assert_eq!(unifier.unify(&right, &left), expected);
}

#[test]
fn atoms_meet_at_their_most_general_common_subsort() {
    unifies(SHAPES, "四角", "四角", Some("四角"));
    unifies(SHAPES, "四角", "ひし形", Some("ひし形"));
    unifies(SHAPES, "四角", "図形", Some("四角"));
    unifies(SHAPES, "長方形", "ひし形", Some("正方形"));
    unifies(SHAPES, "円", "ひし形", None);
}

#[test]
fn the_notes_bottom_is_the_unbound_value() {
    unifies(SHAPES, "_", "円", Some("円"));
}

#[test]
fn a_query_gets_the_narrower_sort_back() {
    unifies(
        SHAPES,
        "four-sided(X & 四角, X)",
        "four-sided(図形, Y)",
        Some("four-sided(X & 四角, X)"),
    );
}

#[test]
fn a_common_subsort_inherits_the_attributes_of_both() {
    let entry = "名簿項目[郵便番号: 790, 住所: どこそこ, 名: 崇]";
    unifies(
        DIRECTORY,
        "住所[郵便番号: 790, 住所: どこそこ]",
        "名[名: 崇]",
        Some(entry),
    );
    unifies(
        DIRECTORY,
        "名前[名: 豊]",
        "古い名前[名: 豊, 旧姓: 光石]",
        Some("名簿項目[名: 豊, 旧姓: 光石]"),
    );
    assert!(
        Unifier::new(&grammar(&format!("{DIRECTORY}\nsort 犬")))
            .parse("犬[姓: 光石]")
            .is_err()
    );
}

#[test]
fn values_are_unified_in_turn() {
    unifies(DIRECTORY, "名前[姓: 光石, 名: 豊]", "名[名: 崇]", None);
    unifies(
        "",
        "[A|B: a, C|D|B: a]",
        "[C|D|E: b]",
        Some("[A: [B: a], C: [D: [B: a, E: b]]]"),
    );
}

#[test]
fn what_is_shared_gains_through_either_path() {
    unifies(
        "",
        "[A: X & [B: a], C|D: X]",
        "[C|D|E: b]",
        Some("[A: X & [B: a, E: b], C: [D: X]]"),
    );
    unifies("", "[A: X & [B: a], C|D: X]", "[C|D|B: b]", None);
}

#[test]
fn sharing_itself_is_unified() {
    unifies(
        "",
        "[A: X, B: X, C: _]",
        "[A: _, B: Y, C: Y]",
        Some("[A: X, B: X, C: X]"),
    );
}

#[test]
fn a_subject_gains_the_case_that_the_verb_asks_for() {
    let sign = |head: &str, index: &str| {
        format!("[SYNSEM|LOCAL: [CAT|HEAD: {head}, CONTENT|INDEX: [{index}]]]")
    };
    let hpsg = "include \"hpsg\"";
    let wanted = sign("[CASE: nom]", "PER: 3rd, NUM: sing");
    let he = "PER: 3rd, NUM: sing, GEND: male";
    unifies(
        hpsg,
        &sign("noun", he),
        &wanted,
        Some(&sign("noun[CASE: nom]", he)),
    );
    unifies(hpsg, &sign("noun", "PER: 3rd, NUM: plu"), &wanted, None);
}
