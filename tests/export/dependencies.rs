//! CoNLL-U, and the `depend` declaration.

use tacg::{Exporter, Format, Grammar};

use crate::common::{check, grammar};
use crate::derivable::{Sentence, Sequent};
use crate::{GRAMMAR, english, export, sequent};

const DECLARED: &str = r"
depend n = NOUN
depend np = PROPN
depend np/n = DET(^det)
depend quantifier = DET(^det, ^_)
depend n/n = ADJ(^amod)
depend vp/infl = VERB(infl, nsubj)
depend (vp/np)/infl = VERB(infl, obj, nsubj)
depend (vp/(np*pp))/infl = VERB(infl, obj, obl:arg, nsubj)
depend pp/np = ADP(^case)
depend (n\n)/np = ADP(^case, ^nmod)
depend (n\n)/(vp ; s/np) = PRON(^_, ^acl:relcl)
depend vp/vp = AUX(^aux)
depend and : (_\_)/_ = CCONJ(^cc, ^conj)
depend s -> s time = (^, obl:tmod)
";

fn rows(conllu: &str) -> Vec<Vec<&str>> {
    let lines = conllu
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split('\t').collect()).collect()
}

/// Each word with its relation and its head.
fn dependencies(grammar: &Grammar, sentence: &str) -> String {
    let conllu = export(Exporter::new(Format::Conllu), grammar, sentence);
    let rows = rows(&conllu);
    let head = |row: &[&str]| {
        row[6]
            .parse::<usize>()
            .unwrap()
            .checked_sub(1)
            .map_or("", |head| rows[head][1])
    };
    rows.iter()
        .map(|row| {
            format!("{} {} {}", row[1], row[7], head(row))
                .trim()
                .to_owned()
        })
        .collect::<Vec<_>>()
        .join(", ")
}

#[test]
fn a_modifier_depends_on_what_it_modifies() {
    let found = |sentence| dependencies(&english(), sentence);
    assert_eq!(
        found("Taro walks quickly"),
        "Taro arg walks, walks root, quickly mod walks"
    );
    assert_eq!(
        found("the old man walks"),
        "the arg walks, old mod man, man arg the, walks root"
    );
    assert_eq!(
        found("Taro walks with Hanako"),
        "Taro arg walks, walks root, with mod walks, Hanako arg with"
    );
    assert_eq!(
        found("Taro walks today"),
        "Taro arg walks, walks root, today mod walks"
    );
    assert_eq!(
        found("every man walks"),
        "every arg walks, man arg every, walks root"
    );
}

#[test]
fn a_grammar_can_say_otherwise() {
    let grammar = grammar(&format!("{GRAMMAR}{DECLARED}"));
    for (sentence, expected) in [
        (
            "every man can walk",
            "every det man, man nsubj walk, can aux walk, walk root",
        ),
        (
            "Taro likes a dog",
            "Taro nsubj likes, likes root, a det dog, dog obj likes",
        ),
        (
            "the man that Taro likes walks",
            "the det man, man nsubj walks, that obj likes, Taro nsubj likes, likes acl:relcl man, walks root",
        ),
        (
            "Taro puts Hanako on New York today!",
            "Taro nsubj puts, puts root, Hanako obj puts, on case New, New obl:arg puts, York fixed New, today obl:tmod puts, ! punct puts",
        ),
        (
            "Taro walks and Hanako walked",
            "Taro nsubj walks, walks root, and cc walked, Hanako nsubj walked, walked conj walks",
        ),
    ] {
        assert_eq!(dependencies(&grammar, sentence), expected);
    }
}

#[test]
fn the_most_specific_declaration_wins() {
    let grammar = grammar(
        "a, b : x[f: one]\nc : x[f: two]\nd : y\ne : x\\x\\x\\y\\s
depend _ = ANY\ndepend x = X\ndepend x[f: one] = ONE\ndepend b : _ = B",
    );
    let conllu = export(Exporter::new(Format::Conllu), &grammar, "d a b c e");
    assert_eq!(
        rows(&conllu).iter().map(|row| row[3]).collect::<Vec<_>>(),
        ["ANY", "ONE", "B", "X", "ANY"]
    );
}

#[test]
fn morphemes_share_the_line_of_their_word() {
    let conllu = export(
        Exporter::new(Format::Conllu),
        &grammar(&format!("{GRAMMAR}{DECLARED}")),
        "The dogs walk.",
    );
    let expected = "# sent_id = 1
# text = The dogs walk.
1\tThe\tthe\tDET\tnp/n\t_\t2\tdet\t_\t_
2\tdogs\tdog\tNOUN\tn+n\\n\t_\t3\tnsubj\t_\t_
3\twalk\twalk\tVERB\t(np\\s)/infl+infl\t_\t0\troot\t_\tSpaceAfter=No
4\t.\t.\tPUNCT\t_\t_\t3\tpunct\t_\t_\n\n";
    assert_eq!(conllu, expected);
    let japanese = grammar(
        "include \"kana\"\n本 : n\nを : n\\(s/s)\nmorph godan 書く : v\nmorph sfx ru : v\\s\nmorph sfx_it ita : v\\s",
    );
    assert_eq!(
        dependencies(&japanese, "本を書いた"),
        "本 arg を, を mod 書いた, 書いた root"
    );
    assert_eq!(
        dependencies(&japanese, "本を書く"),
        "本 arg を, を mod 書く, 書く root"
    );
}

#[test]
fn a_declaration_changes_no_proof() {
    let json = |text: &str| export(Exporter::new(Format::Json), &grammar(text), crate::LONG);
    assert_eq!(json(&format!("{DECLARED}{GRAMMAR}")), json(GRAMMAR));
    assert!(grammar("depend : s").prove("depend").is_ok());
}

#[test]
fn mistakes_have_their_places() {
    for (text, column, message) in [
        (
            "depend np/n = DET(^det, obj)",
            15,
            "2 relation(s) for 1 argument(s)",
        ),
        ("depend np/n = ^det", 15, "in brackets"),
        ("depend np/n = (^)", 15, "after `^`"),
        ("depend s -> np vp = (a, b)", 21, "head daughter"),
        ("depend np/n = (\"a b\")", 16, "one word"),
        ("depend np/n", 12, "expected `=`"),
    ] {
        let error = Grammar::parse(text).unwrap_err();
        let found = &error.diagnostics()[0];
        assert!(
            found.place.column == column && found.message.contains(message),
            "{error}"
        );
    }
}

fn assert_is_tree(conllu: &str, words: &[&str]) {
    let rows = rows(conllu);
    assert_eq!(rows.iter().map(|row| row[1]).collect::<Vec<_>>(), words);
    assert!(
        rows.iter().all(|row| row.len() == 10 && !row.contains(&"")),
        "{conllu}"
    );
    let heads: Vec<usize> = rows.iter().map(|row| row[6].parse().unwrap()).collect();
    assert_eq!(
        heads.iter().filter(|head| **head == 0).count(),
        1,
        "{conllu}"
    );
    for id in 1..=heads.len() {
        let ancestors =
            std::iter::successors(Some(id), |id| heads.get(id.checked_sub(1)?).copied());
        assert_eq!(ancestors.take(heads.len() + 1).last(), Some(0), "{conllu}");
    }
}

#[test]
fn every_proof_gives_one_tree() {
    fn property(random: Sequent, Sentence(sentence): Sentence) {
        let exporter = Exporter::new(Format::Conllu);
        for proof in sequent(&random.text()).proofs().take(4) {
            assert_is_tree(
                &exporter.export([&proof]).unwrap(),
                &proof.words().collect::<Vec<_>>(),
            );
        }
        for proof in grammar(&format!("{GRAMMAR}{DECLARED}"))
            .prove(&sentence)
            .unwrap()
            .proofs()
            .take(4)
        {
            assert_is_tree(
                &exporter.export([proof]).unwrap(),
                &sentence.split(' ').collect::<Vec<_>>(),
            );
        }
    }
    check(80, property as fn(_, _));
}
