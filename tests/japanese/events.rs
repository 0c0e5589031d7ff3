//! The `predicates` of `tacg cases`, whole phrases, CSV, and other grammars.

use serde_json::{Value, json};

use crate::common::tacg;

/// A sentence, then each predicate as its lemma, its factuality and whatever is not the plain present.
const EVENTS: &str = "\
姉は歌わなかったかもしれない  歌う open negative past possibility
姉は歌わないわけではない  歌う fact
姉は歌いたかったらしい  歌う open past desire hearsay
姉は歌うはずがない  歌う open negative conjecture
姉は歌わざるを得ない  歌う open obligation
歌わないでください  歌う open negative request
ここで歌うな  歌う open prohibition
姉は歌った？  歌う open past question
たぶん姉は歌うだろう  歌う open conjecture
姉は東京にしか行かなかった  行く fact past
姉は薬を飲み忘れなかった  飲む fact negative past
姉は起きて、顔を洗わなかった  起きる fact past, 洗う counterfact negative past
姉は起きて、顔を洗うだろう  起きる open, 洗う open conjecture
雨が降ったら、姉は休む  降る open condition, 休む open
姉が書いた本を読みたい  書く fact past, 読む open desire
姉が歌ったことは本当だ  歌う fact past, 本当だ fact
姉が歌ったことを疑う  歌う open past, 疑う fact
姉は窓を閉めるのを忘れた  閉める counterfact, 忘れる fact past
姉が歌ったという噂がある  歌う open past hearsay, ある fact
先生が本を書かれた  書く fact past honorific
姉は納豆が食べられない  食べる counterfact negative potential
姉が弟に待たされた  待つ fact past causative passive
荷物をお送りしました  送る fact past humble
社長がおっしゃった  おっしゃる fact past honorific";

fn summary(predicate: &Value) -> String {
    let fields = [
        "lemma",
        "factuality",
        "polarity",
        "tense",
        "voice",
        "modality",
    ];
    let values = fields.iter().flat_map(|field| match &predicate[field] {
        Value::Array(values) => values.iter().collect(),
        value => vec![value],
    });
    let words = values.map(|value| value.as_str().unwrap());
    Vec::from_iter(words.filter(|word| !["positive", "nonpast"].contains(word))).join(" ")
}

#[test]
fn operators_nest_and_embedding_decides_factuality() {
    let sentences = EVENTS.lines().map(|line| line.split_once("  ").unwrap().0);
    let answers = tacg(&["cases", "--json"], Vec::from_iter(sentences).join("\n")).json();
    let line = |answer: &Value| {
        let predicates = answer["predicates"].as_array().unwrap().iter();
        let summaries = Vec::from_iter(predicates.map(summary)).join(", ");
        format!("{}  {summaries}", answer["input"].as_str().unwrap())
    };
    let wrong = answers
        .iter()
        .map(line)
        .filter(|line| !EVENTS.lines().any(|it| it == line));
    assert_eq!(answers.len(), EVENTS.lines().count());
    assert_eq!(Vec::from_iter(wrong), [""; 0]);
}

#[test]
fn an_argument_has_its_whole_phrase() {
    let answer = &tacg(&["cases", "--json", "田中さんが「雪」の古い本を読んだ"], "").json()[0];
    let cases = answer["cases"].as_array().unwrap().iter();
    let read = cases.filter(|case| case["lemma"] == "読む");
    assert_eq!(
        Vec::from_iter(read.map(|case| json!([case["extent"], case["text"]]))),
        [
            json!([[0, 4], "田中さん"]),
            json!([[5, 12], "「雪」の古い本"])
        ]
    );
}

#[test]
fn csv_has_a_row_for_everything_and_no_formula() {
    let output = tacg(
        &["cases", "--format", "csv"],
        "=1+1を,\"猫\"が見た\n疲れた\nはい",
    );
    assert!(output.stdout.starts_with("\u{FEFF}line,verdict,predicate,"));
    let mut reader = csv::Reader::from_reader(output.stdout.as_bytes());
    let rows: Vec<csv::StringRecord> = reader.records().map(Result::unwrap).collect();
    assert_eq!(&rows[0][18], "'=1+1を,\"猫\"が見た");
    assert!(
        rows.iter()
            .flatten()
            .all(|cell| !cell.starts_with(['=', '+', '-', '@']))
    );
    let last = rows[rows.len() - 2..].iter();
    assert_eq!(
        Vec::from_iter(last.map(|row| [&row[0], &row[2], &row[3]])),
        [["2", "疲れる", "fact"], ["3", "", ""]]
    );
}

#[test]
fn unsure_arguments_can_be_left_out() {
    let line = "この店は昨日母が買った本が安いと兄は言う";
    let confidences = |least: &str| -> Vec<f64> {
        let answer = &tacg(&["cases", "--json", "--min-confidence", least, line], "").json()[0];
        let cases = answer["cases"].as_array().unwrap().iter();
        cases
            .map(|case| case["confidence"].as_f64().unwrap())
            .collect()
    };
    let mut all = confidences("0");
    let most = all.iter().copied().fold(0.0, f64::max);
    assert!(all.iter().any(|confidence| *confidence < most));
    all.retain(|confidence| *confidence == most);
    assert_eq!(confidences(&most.to_string()), all);
    assert_eq!(
        tacg(&["cases", "--min-confidence", "2", line], "").status,
        2
    );
}

#[test]
fn the_papers_grammar_has_cases_too() {
    let line = "太郎と花子が彼の書いた本を読まなかった";
    let answer = &tacg(&["cases", "--json", "-g", "iijima", line], "").json()[0];
    let rows = |list: &str| {
        let cases = answer[list].as_array().unwrap().iter();
        Vec::from_iter(cases.map(|it| json!([it["lemma"], it["arg"], it["case"], it["role"]])))
    };
    assert_eq!(
        rows("cases"),
        [
            json!(["書く", [6, 7], "ガ", "動作主格"]),
            json!(["書く", [11, 12], "ヲ", "対象格"]),
            json!(["読む", [3, 5], "ガ", "動作主格"]),
            json!(["読む", [11, 12], "ヲ", "対象格"]),
        ]
    );
    assert_eq!(
        rows("indirect"),
        [json!(["読む", [0, 2], "ガ", "動作主格"])]
    );
    let predicates = answer["predicates"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(predicates.iter().map(summary)),
        ["書く fact past", "読む counterfact negative past"]
    );
}

#[test]
fn a_grammar_without_predicates_is_told_so() {
    let output = tacg(&["cases", "-g", "lfg", "anything"], "");
    assert_eq!(output.status, 2);
    assert!(output.stdout.contains("no predicates"), "{}", output.stdout);
}
