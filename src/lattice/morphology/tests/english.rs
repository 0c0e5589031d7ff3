use super::{NONE, analyses, grammar, spellings};

fn english() -> crate::Grammar {
    grammar(super::ENGLISH)
}

#[test]
fn regular_forms_go_both_ways() {
    let english = english();
    for (row, word) in [
        ("try+s", "tries"),
        ("try+ed", "tried"),
        ("try+ing", "trying"),
        ("play+s", "plays"),
        ("stop+ed", "stopped"),
        ("stop+s", "stops"),
        ("run+ing", "running"),
        ("make+ing", "making"),
        ("like+ed", "liked"),
        ("see+ing", "seeing"),
        ("push+s", "pushes"),
        ("fox+s", "foxes"),
        ("ice cream+s", "ice creams"),
        ("un+happy+er", "unhappier"),
    ] {
        assert_eq!(spellings(&english, row), [word]);
        assert!(
            analyses(&english, word).contains(&row.replace('+', " + ")),
            "{word}"
        );
    }
}

#[test]
fn wrong_forms_have_no_analysis() {
    let english = english();
    for word in "trys tryes tris tryed triing plaies stoped stopps makeing likeed foxs dayes un unfox foxing"
        .split(' ')
    {
        assert_eq!(analyses(&english, word), NONE, "{word}");
    }
    assert_eq!(analyses(&english, "try s"), NONE);
}

#[test]
fn irregular_forms_block_regular_ones() {
    let english = english();
    assert_eq!(analyses(&english, "went"), ["go + ed"]);
    assert_eq!(spellings(&english, "go+past"), ["went"]);
    assert_eq!(spellings(&english, "go+ed"), ["gone", "went"]);
    assert_eq!(spellings(&english, "go+ing"), ["going"]);
    assert_eq!(spellings(&english, "dream+past"), ["dreamed", "dreamt"]);
    assert_eq!(spellings(&english, "beware+ing"), NONE);
    assert_eq!(analyses(&english, "run"), ["run", "run + ed"]);
    for word in ["goed", "gos", "maked", "mans", "runned", "bewares"] {
        assert_eq!(analyses(&english, word), NONE, "{word}");
    }
}

#[test]
fn a_first_capital_is_also_read_in_lower_case_and_is_then_no_name() {
    assert_eq!(analyses(&english(), "Cities"), ["city + s"]);
}

#[test]
fn capitals_of_place_and_emphasis_are_read_as_small_letters() {
    let english = grammar(&format!("{}\n\"\\\"\", \".\", Tom : p", super::ENGLISH));
    assert_eq!(analyses(&english, "“He tries”"), ["\" he try + s \""]);
    assert_eq!(
        analyses(&english, "he tries. He"),
        ["he try + s . He", "he try + s . he"]
    );
    assert_eq!(analyses(&english, "he Tries"), ["he Tries"]);
    assert_eq!(
        analyses(&english, "TOM STOPS ICE CREAMS"),
        ["Tom stop + s ice cream + s"]
    );
    assert_eq!(analyses(&english, "he TRIES"), ["he try + s"]);
}

#[test]
fn a_guessed_stem_takes_suffixes_through_the_rules() {
    let english = english();
    let all = english.analyse("blorbizing").unwrap();
    let analysis = all.iter().next().unwrap();
    assert_eq!(analysis.to_string(), "blorbize + ing");
    assert_eq!(
        Vec::from_iter(analysis.morphemes().map(|one| one.is_guessed())),
        [true, false]
    );
    assert_eq!(analyses(&english, "blorbizeing"), NONE);
    assert_eq!(spellings(&english, "blorbize+ed"), ["blorbized"]);
}

#[test]
fn an_unknown_morpheme_is_named() {
    let error = english().generate(&["try", "ness"]).unwrap_err();
    assert_eq!(error.to_string(), "the grammar has no morpheme `ness`");
}
