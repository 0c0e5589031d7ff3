use tacg::Grammar;

/// The line and the message of each mistake.
fn mistakes(text: &str) -> Vec<(usize, String)> {
    let error = Grammar::parse(text).expect_err(text);
    error
        .diagnostics()
        .iter()
        .map(|mistake| (mistake.place.line, mistake.message.clone()))
        .collect()
}

#[test]
fn rules_that_contradict_each_other_are_both_reported() {
    for (one, other) in [
        ("y:i <=> _ e", "y:j <=> _ e"),
        ("y:i <=> t _", "y:0 <=> _ e"),
        ("y:i <=> a b* _", "y:j <=> b b _"),
        ("0:e <=> s _ s", "0:a <=> s _ s"),
        ("y:i <=> _ e", "y:i /<= t _"),
        ("y:i + <stem + suffix>", "y:j + <strong + @>"),
    ] {
        let found = mistakes(&format!(
            "spell {one}\nclass stem\nspell {other}\nclass strong < stem\nclass suffix after stem"
        ));
        assert_eq!(
            found.iter().map(|(line, _)| *line).collect::<Vec<_>>(),
            [1, 3],
            "{one}"
        );
        assert!(
            found
                .iter()
                .all(|(_, message)| message.contains("contradict")),
            "{found:?}"
        );
    }
}

#[test]
fn rules_that_never_meet_do_not_contradict() {
    for rules in [
        "spell y:i <=> _ e\nspell y:j <=> _ a",
        "spell y:i <=> # _\nspell y:j <=> t _",
        "spell y:i <=> _ e\nspell y:i <=> t _",
        "class a, b\nclass c after a | b\nspell y:i + <a + c>\nspell y:j + <b + c>",
    ] {
        assert!(Grammar::parse(rules).is_ok(), "{rules}");
    }
}

#[test]
fn endless_rules_are_refused() {
    let suffixes = "class verb\nclass suffix < verb after verb\n";
    for text in [
        "spell 0:a => _",
        "spell 0:a <=> _",
        "spell a:0 => _",
        "spell 0:a <=> @:a _",
        "spell 0:a => b 0:a* _",
        "spell 0:a => @:b _\nspell 0:b => @:a _",
        &format!("{suffixes}morph suffix 0 : v\\v"),
        &format!("{suffixes}morph suffix e : v\\v\nspell + e:0"),
    ] {
        assert!(mistakes(text)[0].1.contains("without end"), "{text}");
    }
    assert_eq!(mistakes("spell 0:a => b _ c\nspell 0:a => _")[0].0, 2);
}

#[test]
fn each_mistake_says_its_cause() {
    for (text, cause) in [
        ("morph verb go : v", "no morpheme class `verb`"),
        ("morph go : v", "takes a class and then its words"),
        ("class a < b\nclass b < a", "is below itself"),
        ("class a\nmorph a 0 : v", "only a suffix may be empty"),
        ("include \"kana\"\nmorph godan 書き : v", "dictionary form"),
        ("spell y:i <=> Consonant _", "no set `Consonant`"),
        ("spell y:i <=> e", "expected `_`"),
        ("spell y:i <= _ e", "a rule's arrow"),
        ("spell y <=> _ e", "changes nothing"),
        ("spell 0:0 <=> a _ b", "needs a letter"),
        ("spell @:a <=> b _", "which letter changes"),
        ("class a\nspell y:i <a + a>", "has none"),
        (
            "letters A = a b\nletters B = a b c\nspell A:B",
            "paired off",
        ),
        ("spell $upper:0 <=> # _", "built-in sets"),
        ("letters A = A", "defined by itself"),
        ("letters A = z..a", "range is empty"),
        ("letters vowel = a", "capital"),
        ("sounds ん = n, な = na", "begin with"),
        ("sounds か = ka, か = ga", "two sounds"),
        ("irregular go: ed = went", "no `morph` entry"),
        (
            "class a\nmorph a go : v\nirregular go: ed = went",
            "no suffix",
        ),
        ("guess $letter* : n", "no letters"),
        ("class a\nclass b after a\nguess x as b : n", "only a stem"),
        (
            &format!("guess {}x : n", "(".repeat(200_000)),
            "nesting limit",
        ),
    ] {
        let found = mistakes(text);
        assert!(
            found.iter().any(|(_, message)| message.contains(cause)),
            "{cause}: {found:?}"
        );
    }
}
