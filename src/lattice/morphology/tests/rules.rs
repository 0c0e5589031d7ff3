use super::{NONE, analyses, grammar, spellings};

const CLASSES: &str = "class stem\nclass suffix after stem\n";

#[test]
fn an_optional_rule_allows_both_spellings_and_a_ban_removes_one() {
    let text =
        format!("{CLASSES}morph stem colour, four : n\nspell u:0 => o _ r\nspell u:0 /<= fo _");
    let grammar = grammar(&text);
    assert_eq!(spellings(&grammar, "colour"), ["color", "colour"]);
    assert_eq!(spellings(&grammar, "four"), ["four"]);
}

#[test]
fn the_changes_of_one_rule_go_together() {
    let grammar = grammar(&format!("{CLASSES}morph stem ab : n\nspell a:x b:y => _"));
    assert_eq!(spellings(&grammar, "ab"), ["ab", "xy"]);
}

#[test]
fn a_context_may_be_any_distance_away_and_on_the_surface() {
    let turkish = grammar(
        "letters Front = e i ö ü\nletters Consonant = b c d f g h k l m n p r s t v y z\n\
         class stem\nclass suffix after stem | suffix\n\
         morph stem ev, at, türk : n\nmorph suffix lar, da : n\\n\n\
         spell a:e <=> @:Front Consonant* + Consonant* _",
    );
    assert_eq!(spellings(&turkish, "türk+lar+da"), ["türklerde"]);
    assert_eq!(spellings(&turkish, "at+lar+da"), ["atlarda"]);
    assert_eq!(analyses(&turkish, "evlerda"), NONE);
}

#[test]
fn two_sets_are_paired_off_and_the_word_edge_is_a_context() {
    let rules = "letters Voiced = b d g\nletters Voiceless = p t k\nspell Voiced:Voiceless <=> _ #";
    let grammar = grammar(&format!(
        "{CLASSES}morph stem hund, tag : n\nmorph suffix e : n\\n\n{rules}"
    ));
    assert_eq!(spellings(&grammar, "hund"), ["hunt"]);
    assert_eq!(spellings(&grammar, "tag"), ["tak"]);
    assert_eq!(spellings(&grammar, "tag+e"), ["tage"]);
}

#[test]
fn an_insertion_with_one_open_side_happens_once() {
    let grammar = grammar(&format!("{CLASSES}morph stem ast : n\nspell 0:e <=> _ s"));
    assert_eq!(spellings(&grammar, "ast"), ["aest"]);
}

#[test]
fn the_papers_own_notation_is_read() {
    let grammar = grammar(
        "class cv_g\nclass sfx_it after cv_g\nmorph cv_g oyog : v\nmorph sfx_it ita : v\\s\n\
         spell g:0 +:0 i:i t:d <cv_g+sfx_it>",
    );
    assert_eq!(spellings(&grammar, "oyog+ita"), ["oyoida"]);
}

#[test]
fn keywords_are_still_words() {
    assert_eq!(
        analyses(
            &grammar("spell, class, guess : v\nletters : n"),
            "spell letters"
        ),
        ["spell letters"]
    );
}

#[test]
fn two_ways_to_one_cut_are_one_analysis() {
    let twice = grammar(&format!(
        "{CLASSES}morph stem baa : n\nmorph suffix s : n\\n\nspell a:0 => b _ ; b a:a _"
    ));
    assert_eq!(analyses(&twice, "bas"), ["baa + s"]);
    let joined_or_not = grammar("class noun after # | noun\nmorph noun 本, 棚 : n\nの : p");
    assert_eq!(
        joined_or_not.analyse("の本棚本棚").unwrap().iter().count(),
        1
    );
}

#[test]
fn countless_spellings_are_read_and_too_much_writing_is_a_limit() {
    let word = "a".repeat(60);
    let grammar = grammar(&format!(
        "class stem\nmorph stem {word} : n\nspell a:b => _\nspell a:c => _"
    ));
    assert_eq!(analyses(&grammar, &"abcca".repeat(12)), [word.as_str()]);
    let long = format!("class stem\nmorph stem {} : n", "a".repeat(100_000));
    assert_eq!(
        super::grammar(&long).generate(&["a".repeat(100_000)]),
        Err(crate::Limit::Spelling.into())
    );
}

#[test]
fn threads_share_one_transducer() {
    let stems: Vec<String> = (0..500)
        .map(|number| format!("x{}", number * 7919 % 10_007))
        .collect();
    let grammar = grammar(&format!(
        "{CLASSES}morph stem {} : n\nmorph suffix s : n\\n",
        stems.join(", ")
    ));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                stems.iter().for_each(|stem| {
                    assert_eq!(
                        analyses(&grammar, &format!("{stem}s")),
                        [format!("{stem} + s")]
                    )
                })
            });
        }
    });
}

#[test]
fn countless_analyses_are_listed_on_demand() {
    let grammar = grammar("class part after # | part\nmorph part a, aa : n");
    assert_eq!(
        grammar.analyse(&"a".repeat(20)).unwrap().iter().count(),
        10_946
    );
    assert_eq!(
        grammar
            .analyse(&"a".repeat(5_000))
            .unwrap()
            .iter()
            .take(3)
            .count(),
        3
    );
}

#[test]
fn rules_may_alter_the_first_letter_of_a_guessed_stem() {
    let guess = "class stem\nguess k a+ as stem : n";
    assert!(analyses(&grammar(guess), "gaa").is_empty());
    assert_eq!(
        analyses(&grammar(&format!("{guess}\nspell k:g => # _")), "gaa"),
        ["kaa"]
    );
    assert_eq!(
        analyses(&grammar(&format!("{guess}\nspell 0:e => # _ k")), "ekaa"),
        ["kaa"]
    );
}
