//! Reading grammars: the notation, its errors, and cutting text into words.

mod common;

use std::fs;

use common::{below, check, grammar, readings};
use quickcheck::{Arbitrary, Gen};
use tacg::{Budget, Grammar, Loader, prove_sequent};

fn errors(text: &str) -> Vec<String> {
    let error = Grammar::parse(text).map(drop).expect_err(text);
    error
        .diagnostics()
        .iter()
        .map(|d| format!("{}:{} {}", d.place.line, d.place.column, d.message))
        .collect()
}

#[test]
fn each_mistake_has_its_place_and_its_cause() {
    for (text, wanted) in [
        (
            "dog n",
            "1:5 expected `:` and a category after the word, found `n`",
        ),
        ("dog :", "1:6 expected a category, but nothing follows"),
        (
            r"a : x\y/z",
            r"1:8 mixed slashes need brackets: write `(x\y)/z` or `x\(y/z)`",
        ),
        (
            r"a : (p*q)/x/y\z",
            r"1:14 mixed slashes need brackets: write `((p*q)/x/y)\z` or `(p*q)/x/(y\z)`",
        ),
        (
            "猫 : n = [意味 猫]",
            "1:13 expected `:` after the attribute, found `猫`",
        ),
        (
            "a : n = [f: x\nb : n",
            "1:14 expected `,` or `]`, but nothing follows",
        ),
        (
            r"a : n = \x x",
            "1:13 expected `.` after the pattern, but nothing follows",
        ),
        ("a : n = \"x", "1:9 this quote is not closed on its line"),
        ("a : n = $wrd", "1:9 `$wrd` is no built-in"),
        ("$a : n", "1:1 names that begin with `$` are reserved"),
        ("a : n @ -1", "1:9 a cost is a whole number"),
        (
            "a : n = f (x)",
            "1:11 expected the end of the declaration, found `(`",
        ),
        ("\"\" : n", "1:1 a word cannot be empty"),
        (
            "a : n[f: X] = g(X)",
            "1:17 `X` is a variable of the category",
        ),
        (
            r"a : n[f: \x. x]",
            "1:10 a function cannot stand among a category's features",
        ),
        (
            "sort a < b\nsort b < c\nsort c < a",
            "1:6 the sorts form a cycle: a < b < c < a",
        ),
        ("sort a < a", "1:6 the sorts form a cycle: a < a"),
        (
            "cat a = b/c\ncat b = a",
            "1:9 the category `b` is defined by itself",
        ),
        (
            "cat f(X) = X/X\na : f",
            "2:5 `f` takes 1 argument(s), not 0",
        ),
        (
            "let a = x\nlet a = y",
            "2:5 `a` is already defined at grammar:1:5",
        ),
        (
            "rule a/b -> c",
            "1:6 the mother of a rule must be a basic category",
        ),
        (
            "start a\nstart b",
            "2:7 another start category is declared at grammar:1:7",
        ),
        ("include \"nowhere.tacg\"", "1:9 cannot read nowhere.tacg"),
    ] {
        assert!(
            errors(text)[0].starts_with(wanted),
            "{text}: {:?}",
            errors(text)
        );
    }
}

#[test]
fn all_mistakes_are_reported_in_one_run_with_their_source_lines() {
    let text = "a : n/\nb : n\nc : n = (x\nd : n = $no\n";
    assert_eq!(
        errors(text)
            .iter()
            .map(|error| &error[..1])
            .collect::<Vec<_>>(),
        ["1", "3", "4"]
    );
    let shown = Grammar::parse(text).unwrap_err().to_string();
    assert!(
        shown.contains("grammar:4:9") && shown.contains("4 | d : n = $no\n  |         ^^^"),
        "{shown}"
    );
}

#[test]
fn declarations_go_on_over_indented_lines_and_open_brackets() {
    let lexicon = grammar(
        "% a \"comment (\nsort, let : s\n% between\n  = [f: \"50%\", % why\ng: <a>\n]\n\nstart\n  s",
    );
    assert_eq!(readings(&lexicon, "let")[0].1, "[f: \"50%\", g: <a>]");
}

#[test]
fn named_categories_take_categories_values_and_features() {
    let lexicon = grammar(
        r"
cat vp = np[num: N]\s
cat noun(N) = np[num: N]
cat twice(X) = (X\X)/X
she : noun(sg)
they : noun(pl)
runs : noun(sg)\s[form: fin]
running : vp[form: ing]
and : twice(vp)
start s[form: fin]",
    );
    let derivable = [
        "she runs",
        "they runs",
        "she running",
        "she runs and runs",
        "they runs and runs",
    ]
    .map(|text| lexicon.prove(text).is_ok());
    assert_eq!(derivable, [true, false, false, true, false]);
}

#[test]
fn includes_are_relative_and_read_once_and_the_outermost_start_holds() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    fs::write(
        folder.path().join("all.tacg"),
        "include \"parts/a.tacg\"\ninclude \"all.tacg\"\ninclude \"parts/b.tacg\"\nstart np",
    )
    .unwrap();
    fs::write(
        folder.path().join("parts/a.tacg"),
        "include \"b.tacg\"\ninclude \"../all.tacg\"\nstart s\nthe : np/n",
    )
    .unwrap();
    fs::write(folder.path().join("parts/b.tacg"), "dog : n").unwrap();
    assert_eq!(
        Grammar::load(folder.path().join("all.tacg"))
            .unwrap()
            .prove("the dog")
            .unwrap()
            .count(),
        1.into()
    );

    let outside = format!("include {:?}", folder.path().join("parts/b.tacg"));
    assert!(Loader::new().text("sent", &outside).load().is_ok());
    assert!(
        Loader::new()
            .bundled_only()
            .text("sent", &outside)
            .load()
            .is_err()
    );
    assert!(
        Loader::new()
            .bundled_only()
            .text("sent", "include \"iijima\"")
            .load()
            .unwrap()
            .prove("太郎が会う")
            .is_ok()
    );
}

#[test]
fn text_is_cut_inside_the_parse() {
    let lexicon = grammar(
        "東, 東京 : s/s\n京都, 都, \"New York\", bat, \"Mr.\" : s\nflies, \"?\", \"'s\" : s\\s",
    );
    let cuts = |text: &str| match lexicon.prove(text) {
        Ok(parse) => parse
            .proofs()
            .map(|proof| proof.words().collect::<Vec<_>>().join("|"))
            .collect::<Vec<_>>()
            .join(" or "),
        Err(rejection) => rejection.to_string(),
    };
    assert_eq!(cuts("東京都"), "東|京都 or 東京|都");
    assert_eq!(cuts("東京bat"), "東京|bat");
    assert_eq!(cuts(" New \t York flies !! "), "New York|flies");
    assert_eq!(cuts("Bat's flies?"), "bat|'s|flies|?");
    assert_eq!(cuts("Mr."), "Mr.");
    assert_eq!(cuts("batflies"), "unknown word \"batflies\" at column 1");
    assert_eq!(cuts("bat Flies"), "unknown word \"Flies\" at column 5");
    assert_eq!(cuts("東大阪京都"), "unknown word \"大阪\" at column 2");
}

const NAMES: [&str; 8] = [
    "a",
    "猫",
    "x-1",
    r#""New York""#,
    r#""q\"\\""#,
    r#""$a""#,
    r#""λx""#,
    r#""%""#,
];

#[derive(Clone, Debug)]
struct WrittenCategory(String);

fn category(g: &mut Gen, depth: usize) -> String {
    match below(g, if depth == 0 { 2 } else { 5 }) {
        0 => g.choose(&NAMES).unwrap().to_string(),
        1 => format!("NP[f: {}]", g.choose(&NAMES).unwrap()),
        _ => format!(
            "({} {} {})",
            category(g, depth - 1),
            g.choose(&["/", "\\", "*"]).unwrap(),
            category(g, depth - 1)
        ),
    }
}

impl Arbitrary for WrittenCategory {
    fn arbitrary(g: &mut Gen) -> Self {
        WrittenCategory(category(g, 3))
    }
}

#[test]
fn printing_and_reading_a_category_round_trips() {
    fn property(WrittenCategory(written): WrittenCategory) -> bool {
        let shown = |from: &str, to: &str| {
            prove_sequent(&format!("{from} => {to}"), Budget::default())
                .unwrap()
                .proof(0)
                .unwrap()
                .category()
        };
        let printed = shown(&written, &written);
        shown(&written, &printed) == printed && shown(&printed, &written) == printed
    }
    check(200, property as fn(_) -> _);
}

#[derive(Clone, Debug)]
struct WrittenMeaning(String);

fn meaning(g: &mut Gen, depth: usize) -> String {
    let inner = |g: &mut Gen| meaning(g, depth - 1);
    match below(g, if depth == 0 { 3 } else { 12 }) {
        0 => g.choose(&NAMES).unwrap().to_string(),
        1 => g
            .choose(&[
                "X",
                "Y",
                "\"Capital\"",
                "p",
                "(p & q)",
                "(<= p)",
                "[]",
                "<>",
                "{}",
            ])
            .unwrap()
            .to_string(),
        2 => "[no: ⊥]".to_owned(),
        3 => format!("f({}, {})", inner(g), inner(g)),
        4 => format!("<{}, {}>", inner(g), g.choose(&["x", "...Tail"]).unwrap()),
        5 => format!(
            "{{{}, {}}}",
            inner(g),
            g.choose(&["x", "...Others"]).unwrap()
        ),
        6 => format!("(g({}) | h({}))", inner(g), inner(g)),
        7 => format!("(\\v. f(v, {}))", g.choose(&NAMES).unwrap()),
        8 => format!("(S{depth} & [self: S{depth}])"),
        9 => format!("(q & p[HEAD: {}])", inner(g)),
        _ => format!(
            "[{}: {}, other: {}]",
            g.choose(&NAMES).unwrap(),
            inner(g),
            inner(g)
        ),
    }
}

impl Arbitrary for WrittenMeaning {
    fn arbitrary(g: &mut Gen) -> Self {
        WrittenMeaning(meaning(g, 3))
    }
}

#[test]
fn printing_and_reading_a_meaning_round_trips() {
    fn property(WrittenMeaning(written): WrittenMeaning) -> bool {
        // The first entry fixes the order of the attributes.
        let read = |text: &str| {
            let lexicon = grammar(&format!(
                "sort r, t < p, q\nu : s = {written}\nw : s = {text}"
            ));
            lexicon
                .prove("w")
                .unwrap()
                .readings()
                .next()
                .unwrap()
                .unwrap()
                .meaning
        };
        let first = read(&written);
        let again = read(&read(&written).to_string());
        first.json() == again.json()
            && serde_json::from_str::<serde_json::Value>(&first.json()).is_ok()
    }
    check(300, property as fn(_) -> _);
}
