//! Hostile input is refused with the name of a limit. Nothing overflows the stack of a test's
//! thread, which is a small one.

mod common;

use std::sync::atomic::Ordering;

use common::{grammar, tacg};
use tacg::{
    Budget, Cancel, Error, Exporter, Format, Grammar, Limit, Loader, Rejection, prove_sequent,
};

#[track_caller]
fn refused(text: &str, limit: &str) {
    let error = Grammar::parse(text).map(drop).expect_err(limit);
    assert!(
        error.diagnostics()[0].message.contains(limit) && error.to_string().len() < 10_000,
        "{error}"
    );
}

#[test]
fn nesting_is_limited_in_every_form() {
    const N: usize = 200_000;
    let nest = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(N), close.repeat(N))
    };
    for category in [
        nest("(", "a", ")"),
        nest("", "a", "/a"),
        nest("a\\", "a", ""),
        nest("a*", "a", ""),
        nest("f(", "a", ")"),
        nest("(", "", ""),
    ] {
        refused(&format!("w : {category}"), "nesting limit");
        assert!(matches!(
            prove_sequent(&format!("{category} => a"), Budget::default()),
            Err(Rejection::Malformed(_))
        ));
    }
    for meaning in [
        nest("(", "x", ")"),
        nest("[f: ", "x", "]"),
        nest("<", "x", ">"),
        nest("{", "x", "}"),
        nest("f(", "x", ")"),
        nest("\\x. ", "x", ""),
        format!("\\{}. x", "x ".repeat(N)),
        nest("x <= ", "x", ""),
    ] {
        refused(&format!("w : s = {meaning}"), "nesting limit");
        refused(&format!("w : s[f: {meaning}]"), "nesting limit");
    }
}

#[test]
fn what_is_just_within_the_nesting_limit_works() {
    let category = format!("s{}", "/a".repeat(900));
    let parse = prove_sequent(
        &format!("{category}{} => s", ", a".repeat(900)),
        Budget::default(),
    )
    .unwrap();
    assert!(
        parse
            .readings()
            .next()
            .unwrap()
            .unwrap()
            .proof
            .term()
            .ends_with("w901)")
    );
    let lexicon = grammar(&format!(
        "w : s = {}x{}",
        "[f: <".repeat(450),
        ">]".repeat(450)
    ));
    let meaning = lexicon
        .prove("w")
        .unwrap()
        .readings()
        .next()
        .unwrap()
        .unwrap()
        .meaning;
    for text in [
        meaning.to_string(),
        meaning.json().into_owned(),
        meaning.matrix(80),
    ] {
        assert_eq!(text.matches('f').count(), 450);
    }
}

#[test]
fn names_that_double_are_limited() {
    let doubling = |keyword: &str, form: fn(usize) -> String| {
        (0..80)
            .map(|level| format!("{keyword} c{} = {}\n", level + 1, form(level)))
            .collect::<String>()
    };
    refused(
        &(doubling("cat", |level| format!("c{level};c{level}")) + "w : c80"),
        "size limit",
    );
    refused(
        &(doubling("let", |level| format!("f(c{level}, c{level})")) + "w : s[f: c80]"),
        "size limit",
    );
    refused(
        &format!(
            "cat two(X) = X/X\nw : {}a{}",
            "two(".repeat(80),
            ")".repeat(80)
        ),
        "size limit",
    );
    refused("let again = [f: again]\nw : s[f: again]", "nesting limit");
    let lexicon =
        grammar(&(doubling("let", |level| format!("f(c{level}, c{level})")) + "w : s = c80"));
    let parse = lexicon
        .prove_within("w", Budget::default().with_steps(1_000_000))
        .unwrap();
    assert_eq!(parse.readings().next().unwrap().unwrap_err(), Limit::Steps);
}

#[test]
fn cycles_of_rules_are_limits() {
    for rule in [
        "rule s -> s",
        "rule s -> t\nrule t -> s",
        "rule s -> a a\\s",
    ] {
        let lexicon = grammar(&format!("{rule}\nx : a\ny : a\\s"));
        assert!(
            matches!(lexicon.prove("x y"), Err(Rejection::Limit(Limit::Cycle))),
            "{rule}"
        );
    }
}

#[test]
fn a_long_line_is_a_limit_for_that_line_alone() {
    let input = format!(
        "{}\n{}\n太郎が会う\n",
        "太郎 ".repeat(2_000_000),
        "彼".repeat(10_001)
    );
    let output = tacg(&["prove", "-g", "iijima", "--json"], input);
    assert_eq!(output.verdicts(), ["limit", "limit", "derivable"]);
    assert!(
        output.json()[..2]
            .iter()
            .all(|answer| answer["reason"].as_str().unwrap().contains("length limit"))
    );
}

#[test]
fn a_large_file_and_too_many_files_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: usize| folder.path().join(format!("{name}.tacg"));
    std::fs::File::create(path(0))
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    assert!(
        Grammar::load(path(0))
            .unwrap_err()
            .to_string()
            .contains("size limit of 32 MB")
    );
    (1..1_100).for_each(|name| {
        std::fs::write(path(name), format!("include \"{}.tacg\"", name + 1)).unwrap()
    });
    assert!(
        Grammar::load(path(1))
            .unwrap_err()
            .to_string()
            .contains("include limit")
    );
}

#[test]
fn a_file_that_includes_itself_is_read_once() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("main.tacg"),
        "include \"main.tacg\"\ninclude \"./main.tacg\"\nw : s",
    )
    .unwrap();
    assert_eq!(
        Grammar::load(folder.path())
            .unwrap()
            .prove("w")
            .unwrap()
            .count(),
        1.into()
    );
}

#[test]
fn any_other_file_has_a_size_limit() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(257 << 20).unwrap();
    for command in [&["import", "nltk"][..], &["test", "-g", "iijima"]] {
        let output = tacg(&[command, &[file.path().to_str().unwrap()]].concat(), "");
        assert!(
            output.status == 2 && output.stderr.contains("size limit of 256 MB"),
            "{}",
            output.stderr
        );
    }
}

#[test]
fn choices_daughters_and_sorts_are_limited() {
    refused(&format!("w : {}a", "a;".repeat(100_000)), "size limit");
    refused(
        &format!("rule s ->{}", " a".repeat(1_001)),
        "limit of 1000 daughters",
    );
    let chain: String = (0..50_000)
        .map(|sort| format!("sort s{} < s{sort}\n", sort + 1))
        .collect();
    refused(&chain, "limit of 256 MB");
    refused(&"w:s\n".repeat(1_000_001), "limit of 1000000 declarations");
}

#[test]
fn a_lattice_with_too_many_words_is_a_limit() {
    let lexicon = grammar(
        &(0..250)
            .map(|number| format!("w : c{number}\n"))
            .collect::<String>(),
    );
    assert!(matches!(
        lexicon.prove(&"w ".repeat(9_000)),
        Err(Rejection::Limit(Limit::Length))
    ));
}

/// The default budget runs out in the same way, which `benches/bench_limits.py` times.
#[test]
fn forty_higher_order_words_with_a_choice_are_a_limit() {
    let sequent = r"(s/(s/(s/s)));(s/((s\s)\s));(s/(s/(s\s))), ".repeat(40) + "s => s";
    let budget = Budget::default();
    for (budget, limit) in [
        (budget.with_memory(4 << 20), Limit::Memory),
        (budget.with_steps(1_000_000), Limit::Steps),
    ] {
        assert!(
            matches!(prove_sequent(&sequent, budget), Err(Rejection::Limit(reached)) if reached == limit)
        );
    }
}

#[test]
fn asking_for_all_of_countless_results_gives_some_and_a_limit() {
    let sequent = format!("{}s{} => s", "s/s, ".repeat(20), r", s\s".repeat(20));
    for (command, field) in [("prove", "terms"), ("eval", "readings")] {
        let flags = [
            command,
            "--sequent",
            "--json",
            "--all",
            "--limit",
            "0",
            "--max-steps",
            "300000",
            &sequent,
        ];
        let answer = tacg(&flags, "").json().remove(0);
        assert_eq!(
            (&answer["verdict"], &answer["proofs"]),
            (&"limit".into(), &"137846528820".into())
        );
        assert!(answer["more"] == true && answer[field].as_array().unwrap().len() > 10);
    }
}

fn many(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn a_short_grammar_cannot_stand_for_a_vast_one() {
    let names = |stem: &str, count| many(count, ", ", |number| format!("{stem}{number}"));
    refused(
        &format!("sort {} < {}", names("a", 2_000), names("b", 2_000)),
        "limit of 2000000 links",
    );
    refused(
        &format!("w : s[f: {}]", names("a", 30_000).replace(',', " |")),
        "limit of 30 million parts",
    );
    let schemata = many(1_000, "\n", |n| {
        format!("principle p{n} = [a: b]\nschema s{n} : s -> a = \\x. x")
    });
    refused(&schemata, "limit of 4 million parts");
    let optional = many(100, "\n", |n| {
        format!("rule s{n} -> {}", "n {↑ = ↓}? ".repeat(13))
    });
    refused(&optional, "limit of 4 million parts");
    let irregular = many(300, "\n", |n| format!("irregular a{n}: y = q"));
    let morphemes = format!(
        "class x\nclass y after x\nmorph x {} : s\nmorph y {} : s",
        names("a", 300),
        names("b", 1_000)
    );
    refused(
        &format!("{morphemes}\n{irregular}"),
        "limit on irregular forms",
    );
    refused(
        &format!("weigh {}", many(17, ", ", |_| "word(this)".to_owned())),
        "1000 tables of 16 selectors",
    );
}

/// Short or plain texts that each take over 4 MB to compile, in another stage.
fn large_grammars() -> [String; 8] {
    let lines = |count, line: &dyn Fn(usize) -> String| many(count, "\n", line);
    let range = many(20, ", ", |n| format!("a{n}"));
    let branching = lines(8, &|n| format!("cat c{}(X) = c{n}(X/a)/c{n}(X/b)", n + 1));
    let features = lines(10, &|n| format!("let c{} = f(c{n}, c{n})", n + 1));
    let formulas = lines(10, &|n| format!("let c{} := c{n} ∧ c{n}", n + 1));
    [
        lines(20_000, &|n| format!("w{n} : s")),
        format!("w : s = <{}>", "a, ".repeat(40_000)),
        lines(30, &|_| {
            format!("w : ∀X ∈ {{{range}}}. X{}", "/X".repeat(50))
        }),
        format!("cat c0(X) = X\n{branching}\n") + &lines(40, &|n| format!("w : c8(x{n})")),
        features + "\n" + &lines(400, &|n| format!("w : s[f: c10, g: a{n}]")),
        format!("type s = t\n{formulas}\n") + &lines(80, &|_| "w : s := c10".to_owned()),
        "let d := λp. p ∧ p\n".to_owned()
            + &lines(20, &|_| {
                format!("axiom {}p{}", "d(".repeat(11), ")".repeat(11))
            }),
        lines(10, &|n| format!("rule s{n} -> {}", "n {↑ = ↓}? ".repeat(8))),
    ]
}

#[test]
fn compiling_has_a_memory_budget() {
    for text in large_grammars() {
        let loader = Loader::new().text("large", &text);
        let error = loader
            .clone()
            .memory(4 << 20)
            .load()
            .expect_err(&text[..50]);
        let [only] = error.diagnostics() else {
            panic!("{error}");
        };
        assert!(only.message.contains("memory limit of 4 MB"), "{error}");
        assert!(loader.memory(100 << 20).load().is_ok(), "{}", &text[..50]);
    }
    for command in ["prove", "check", "eval"] {
        let output = tacg(&[command, "-g", "english", "--max-grammar-memory", "1"], "");
        let said = output.stdout + &output.stderr;
        assert!(
            output.status == 2 && said.contains("--max-grammar-memory"),
            "{said}"
        );
    }
}

#[test]
fn compiling_can_be_cancelled_at_any_time() {
    for text in large_grammars().iter().filter(|text| text.contains('\n')) {
        for looks in [0, 2] {
            let seen = std::sync::atomic::AtomicUsize::new(0);
            let cancel = Cancel::when(move || seen.fetch_add(1, Ordering::Relaxed) >= looks);
            match cancel.run(|| Grammar::parse(text)) {
                Err(Error::Cancelled) => {}
                other => panic!("{looks} {}: {other:?}", &text[..50]),
            }
        }
    }
}

#[test]
fn a_cancelled_verification_is_no_refusal() {
    let parse = grammar("w : s").prove("w").unwrap();
    let json = Exporter::new(Format::Json).export(parse.proofs()).unwrap();
    let verdict = Cancel::when(|| true).run(|| tacg::verify(&json));
    assert_eq!(verdict, Err(tacg::Refusal::Limit(Limit::Cancelled)));
}

#[test]
fn features_count_in_the_size_of_a_generic_category() {
    let range = many(400, ", ", |n| format!("a{n}"));
    let text = format!("w : ∀X ∈ {{{range}}}. X[f: <{range}>]");
    assert!(
        !Loader::new()
            .text("generic", &text)
            .is_well_formed()
            .unwrap()
    );
    refused(&text, "size limit of 100000 parts");
}

#[test]
fn comparing_the_structures_of_readings_is_metered() {
    let islands =
        grammar("logic displacement\nv : s = one ; two\nrule s -> □s r = \\x _. x\nr : r");
    let explain = |modifiers: usize| {
        let sentence = format!("v{}", " r".repeat(modifiers));
        let causes = tacg::api::explain(&islands, &sentence, &Default::default()).causes;
        (causes.readings.len(), causes.cut_short)
    };
    assert_eq!([explain(20), explain(900)], [(2, false), (2, true)]);
}

#[test]
fn nested_sets_are_compared_once_and_a_vast_set_is_a_limit() {
    let nested = |leaf: &str| format!("{}{leaf}{}", "twice(".repeat(40), ")".repeat(40));
    let set = format!("{{{}, {}}}", nested("p"), nested("q"));
    let lexicon = format!("let twice = \\x. {{f(x, a), f(x, b)}}\nw : s = (\\x. yes)({set})");
    let first = |lexicon: &str| {
        grammar(lexicon)
            .prove("w")
            .unwrap()
            .readings()
            .next()
            .unwrap()
    };
    assert_eq!(first(&lexicon).unwrap().meaning.to_string(), "yes");
    let vast = format!(
        "w : s = {{{}}}",
        many(5_000, ", ", |number| format!("f(a{number})"))
    );
    assert_eq!(first(&vast).err(), Some(Limit::Comparison));
}

#[test]
fn countless_analyses_and_countless_meanings_to_compare_are_limits() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        "class p after # | p\nmorph p a, aa : n\nl : s/s\nr : s\\s\nm : s",
    )
    .unwrap();
    let grammar = file.path().to_str().unwrap();
    let output = tacg(
        &["morph", "-g", grammar, "--limit", "0", &"a".repeat(200)],
        "",
    );
    assert!(
        output.status == 3
            && output
                .stdout
                .lines()
                .last()
                .unwrap()
                .contains("spelling limit")
    );
    let sentence = format!("{}m{}", "l ".repeat(20), " r".repeat(20));
    let suite = format!("{sentence} => same as {sentence}");
    assert_eq!(
        tacg(
            &["test", "-g", grammar, "--max-steps", "300000", "-"],
            suite
        )
        .status,
        3
    );
}

#[test]
fn a_long_name_counts_for_its_bytes() {
    let (name, doubled) = ("z".repeat(100_000), format!("{}a", "d ".repeat(17)));
    for meaning in [name.clone(), format!("f([{name}: x])")] {
        let lexicon = grammar(&format!("a : s = {meaning}\nd : s/s = \\x. p(x, x)"));
        assert!(
            lexicon
                .prove("d a")
                .unwrap()
                .readings()
                .next()
                .unwrap()
                .is_ok()
        );
        let reading = lexicon.prove(&doubled).unwrap().readings().next().unwrap();
        // A structure is written once and then referred to.
        assert_eq!(reading.err(), (meaning == name).then_some(Limit::Meaning));
    }
    refused(&format!("w : {name}"), "limit of 1000 bytes");
    let twice = |name: &str| {
        format!(
            "cat two(X) = X/X\nw : {}{name}{}",
            "two(".repeat(12),
            ")".repeat(12)
        )
    };
    grammar(&twice("z"));
    refused(&twice(&name[..1_000]), "size limit");
}

#[test]
fn features_that_double_are_a_limit_where_they_are_written() {
    let lexicon = grammar("a : s[f: z]\nd : s[f: p(X, X)]/s[f: X]");
    let parse = lexicon.prove(&format!("{}a", "d ".repeat(600))).unwrap();
    let proof = parse.proof(0).unwrap();
    assert!(proof.to_string().contains("s/s") && !proof.to_string().contains('['));
    assert_eq!(proof.category(), "s[…]");
    let error = Exporter::new(Format::Json).export([proof]).unwrap_err();
    assert_eq!(error.to_string(), Limit::Features.to_string());
}

#[test]
fn a_wide_meaning_under_long_labels_is_not_indented_without_end() {
    let (label, items) = (
        "l".repeat(2_000),
        many(20_000, ", ", |number| format!("a{number}")),
    );
    let lexicon = grammar(&format!(
        "w : s = {}<{items}>{}",
        format!("[{label}: ").repeat(50),
        "]".repeat(50)
    ));
    let matrix = lexicon
        .prove("w")
        .unwrap()
        .readings()
        .next()
        .unwrap()
        .unwrap()
        .meaning
        .matrix(100);
    assert!(matrix.len() < 1 << 20 && matrix.contains("a19998, a19999>"));
}

#[cfg(unix)]
#[test]
fn a_line_that_never_ends_is_refused() {
    let output = tacg(&["prove", "-g", "iijima", "--input", "/dev/zero"], "");
    assert!(
        output.status == 2 && output.stderr.contains("line 1 is past the length limit"),
        "{}",
        output.stderr
    );
}

#[test]
fn json_that_is_too_deep_to_read_is_a_limit_and_not_a_no() {
    assert_eq!(
        tacg(&["verify", "--json"], "[".repeat(200_000)).verdicts(),
        ["limit"]
    );
    assert_eq!(
        tacg(&["verify", "--json"], "[\n  {\n    \"a\": 1\n  }\n]\n").verdicts(),
        ["refused"]
    );
}

#[test]
fn a_category_that_is_too_large_to_read_back_is_a_limit_and_not_a_no() {
    let wide = format!("a : s[f: {}]\nb : s[f: X]/s[f: X]", "z".repeat(600_000));
    let deep = format!(
        "a : s[f: z]\nb : s[f: {}X{}]/s[f: X]",
        "g(".repeat(600),
        ")".repeat(600)
    );
    for lexicon in [wide, deep] {
        let json =
            Exporter::new(Format::Json).export(grammar(&lexicon).prove("b b a").unwrap().proofs());
        assert_eq!(tacg::verify(&json.unwrap()), Err(Limit::Category.into()));
    }
}

/// The fewest steps with which something succeeds.
fn least_steps(succeeds: impl Fn(Budget) -> bool) -> u64 {
    let steps = Vec::from_iter(0..100_000);
    steps.partition_point(|steps| !succeeds(Budget::default().with_steps(*steps))) as u64
}

#[test]
fn the_search_and_the_evaluation_share_one_budget() {
    let lexicon = grammar("l : s/s\nr : s\\s\nm : s");
    let prove = |budget| lexicon.prove_within("l l l l l l m r r r r r r", budget);
    let search = least_steps(|budget| prove(budget).is_ok());
    let parse = prove(Budget::default().with_steps(search)).unwrap();
    assert_eq!(parse.readings().next().unwrap().err(), Some(Limit::Steps));
    let lexicon = grammar("m : s");
    let prove = |budget| lexicon.prove_within("m", budget);
    let both = least_steps(|budget| {
        prove(budget).is_ok_and(|parse| parse.readings().next().unwrap().is_ok())
    });
    assert!(least_steps(|budget| prove(budget).is_ok()) < both && both < 1_000);
}

#[test]
fn the_sentences_of_a_line_share_its_budget() {
    let lines = format!(
        "{}\n猫が魚を食べた。\n{}寝た",
        "猫が魚を食べた。".repeat(500),
        "本を読んで、".repeat(50)
    );
    let answers = tacg(&["cases", "--json", "--max-steps", "3000000"], lines).json();
    let found = |line: usize| answers[line]["cases"].as_array().unwrap().len();
    let reason = |line: usize| answers[line]["reason"].as_str().unwrap();
    assert!(
        reason(0).contains("step budget") && (10..1_000).contains(&found(0)),
        "{}",
        found(0)
    );
    assert_eq!((&answers[1]["complete"], found(1)), (&true.into(), 2));
    assert!(
        reason(2).contains("256 characters") && found(2) > 0,
        "{}",
        reason(2)
    );
}

#[test]
fn a_long_name_on_each_of_many_rows_is_a_limit() {
    let (name, file) = ("z".repeat(500_000), tempfile::NamedTempFile::new().unwrap());
    let cases = many(2_000, ", ", |_| "[case: ga, arg: [span: $span]]".into());
    let lexicon = format!(
        "a : s = [lemma: {name}, span: $span, cases: <{cases}>]\nb : s/s\ndepend s/s = {name}"
    );
    std::fs::write(&file, lexicon).unwrap();
    let grammar = file.path().to_str().unwrap();
    let output = tacg(&["cases", "-g", grammar, "--max-memory", "40", "a"], "");
    assert!(
        output.status == 3
            && output.stdout.contains("memory budget")
            && output.stdout.len() < 1 << 20
    );
    let output = tacg(
        &["export", "-g", grammar, "-f", "conllu"],
        "b ".repeat(200) + "a",
    );
    assert!(output.status == 3 && output.stderr.contains("size limit of 64 MB"));
}

#[test]
fn a_family_of_an_imported_lexicon_counts_each_time_it_is_used() {
    let import = |subscript: usize| {
        let entries = many(50_000, "\n", |number| format!("w{number} => F"));
        tacg(
            &["import", "nltk", "-"],
            format!(":- S, NP\nF :: S/NP[{}]\n{entries}", "z".repeat(subscript)),
        )
    };
    assert!(import(10_000).stderr.contains("limit of 100000000 steps"));
    let refusal = import(100_000).stderr;
    assert!(refusal.contains("size limit of 2000 parts") && !refusal.contains("neither"));
}
