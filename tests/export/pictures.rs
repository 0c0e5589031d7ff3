//! The trees and nets.

use std::collections::{BTreeMap, BTreeSet};

use roxmltree::Document;
use tacg::{ExportError, Exporter, Format, Limit, Proof, Style};
use unicode_width::UnicodeWidthStr;

use crate::common::{check, grammar};
use crate::derivable::{Sentence, Sequent};
use crate::{HOSTILE, LONG, english, export, hostile, kinds, sequent};

fn text(style: Style, input: &str) -> String {
    let text = Exporter::new(Format::Text)
        .style(style)
        .export(sequent(input).proofs())
        .unwrap();
    text.split_once("\n\n").unwrap().1.trim_end().to_owned()
}

/// Each group's step, and the texts in it.
fn groups(svg: &str) -> Vec<(u32, Vec<String>)> {
    let content = |text: roxmltree::Node| {
        text.descendants()
            .filter(|node| node.is_text())
            .filter_map(|node| node.text())
            .collect()
    };
    let group = |group: roxmltree::Node| {
        let texts = group.children().filter(|child| child.has_tag_name("text"));
        Some((
            group.attribute("data-step")?.parse().unwrap(),
            texts.map(content).collect(),
        ))
    };
    Document::parse(svg)
        .unwrap()
        .descendants()
        .filter_map(group)
        .collect()
}

#[test]
fn natural_deduction_has_its_words_on_top_and_numbers_its_hypotheses() {
    let found = text(Style::Natural, "a/b, b/c => a/c");
    let expected = r"w1    w2
───   ───
a/b   b/c   [c]1
      ──────────/E
          b
────────────────/E
       a
────────────────/I 1
      a/c";
    assert_eq!(found, expected);
}

#[test]
fn sequents_have_left_and_right_rules() {
    let expected = r"─────Ax   ─────Ax
a ⇒ a     b ⇒ b
───────────────*R
  a, b ⇒ a*b
  ───────────*L     ─────Ax
   a*b ⇒ a*b        c ⇒ c
   ──────────────────────\L
      a*b, (a*b)\c ⇒ c
      ─────────────────/R
      a*b ⇒ c/((a*b)\c)";
    assert_eq!(text(Style::Sequent, r"a*b => c/((a*b)\c)"), expected);
}

/// An antecedent and a succedent.
type Judgment = (Vec<String>, String);

/// Whether a step is an instance of the rule of Gentzen's that it names.
fn follows(rule: &str, premises: &[Judgment], (antecedent, goal): &Judgment) -> bool {
    let side = |side: &str| {
        if side.len() == 1 {
            side.to_owned()
        } else {
            format!("({side})")
        }
    };
    let join = |left: &str, sign: &str, right: &str| format!("{}{sign}{}", side(left), side(right));
    let replaces =
        |(old, same): &Judgment, count: usize, new: &dyn Fn(&[String]) -> Vec<String>| {
            same == goal
                && (count..=old.len()).any(|end| {
                    [
                        &old[..end - count],
                        &new(&old[end - count..end]),
                        &old[end..],
                    ]
                    .concat()
                        == *antecedent
                })
        };
    match (rule, premises) {
        ("Ax", []) => *antecedent == [goal.clone()],
        ("/R", [(above, result)]) => above
            .split_last()
            .is_some_and(|(last, rest)| rest == antecedent && join(result, "/", last) == *goal),
        ("\\R", [(above, result)]) => {
            above[1..] == *antecedent && join(&above[0], "\\", result) == *goal
        }
        ("•R", [(left, a), (right, b)]) => {
            [&left[..], right].concat() == *antecedent && join(a, "•", b) == *goal
        }
        ("/L", [(used, argument), main]) => replaces(main, 1, &|old| {
            [&[join(&old[0], "/", argument)], &used[..]].concat()
        }),
        ("\\L", [(used, argument), main]) => replaces(main, 1, &|old| {
            [&used[..], &[join(argument, "\\", &old[0])]].concat()
        }),
        ("•L", [main]) => replaces(main, 2, &|old| vec![join(&old[0], "•", &old[1])]),
        _ => false,
    }
}

#[test]
fn every_sequent_follows_from_those_above_it_without_a_cut() {
    fn property(random: Sequent) {
        for proof in sequent(&random.text()).proofs().take(3) {
            let svg = Exporter::new(Format::Svg)
                .style(Style::Sequent)
                .width(0)
                .export([proof])
                .unwrap();
            let mut proved: Vec<Judgment> = Vec::new();
            for (_, texts) in groups(&svg) {
                let (antecedent, goal) = texts[1].split_once(" ⇒ ").unwrap();
                let judgment = (
                    antecedent.split(", ").map(str::to_owned).collect(),
                    goal.to_owned(),
                );
                let count = match &*texts[0] {
                    "Ax" => 0,
                    "/R" | "\\R" | "•L" => 1,
                    _ => 2,
                };
                let premises = proved.split_off(proved.len() - count);
                assert!(
                    follows(&texts[0], &premises, &judgment),
                    "{texts:?} from {premises:?}"
                );
                proved.push(judgment);
            }
            let ends: Vec<String> = proved
                .iter()
                .map(|(antecedent, goal)| format!("{} => {goal}", antecedent.join(", ")))
                .collect();
            assert_eq!(ends, [random.text().replace('*', "•")]);
        }
    }
    check(200, property as fn(_));
}

/// The axiom links, each as the places and the labels of its ends.
fn links(proof: &Proof) -> Vec<[(usize, String); 2]> {
    let dot = Exporter::new(Format::Dot)
        .style(Style::Net)
        .export([proof])
        .unwrap();
    let (mut basic, mut links) = (BTreeMap::new(), BTreeMap::<&str, Vec<_>>::new());
    for line in dot.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [node, "[", label, "]"] if label.contains(['⁺', '⁻']) => {
                _ = basic.insert(node, label[6..].trim_matches('"'))
            }
            [axiom, "->", end, "[", "class=axiom", ..] => {
                links
                    .entry(axiom)
                    .or_default()
                    .push((end.parse().unwrap(), basic.remove(end).unwrap().to_owned()));
            }
            _ => {}
        }
    }
    assert!(basic.is_empty(), "not linked: {basic:?}");
    links
        .into_values()
        .map(|ends| ends.try_into().unwrap())
        .collect()
}

#[test]
fn nets_are_planar_and_tell_proofs_apart() {
    fn property(random: Sequent, Sentence(sentence): Sentence) {
        let proofs: Vec<Proof> = sequent(&random.text()).proofs().take(6).collect();
        assert_eq!(
            proofs.iter().map(links).collect::<BTreeSet<_>>().len(),
            proofs.len()
        );
        for links in proofs
            .iter()
            .chain(&english().prove(&sentence).unwrap().proof(0))
            .map(links)
        {
            for [(left, one), (right, other)] in &links {
                assert!(
                    one != other && one.replace('⁺', "⁻") == other.replace('⁺', "⁻"),
                    "{one} and {other}"
                );
                let is_inside = |(place, _): &(usize, String)| left < place && place < right;
                assert!(
                    links.iter().all(|[a, b]| is_inside(a) == is_inside(b)),
                    "{links:?}"
                );
            }
        }
    }
    check(100, property as fn(_, _));
}

#[test]
fn a_wide_net_goes_on_in_bands_and_numbers_the_links_between_them() {
    let svg = export(
        Exporter::new(Format::Svg).style(Style::Net),
        &english(),
        LONG,
    );
    let (document, mut ends) = (
        Document::parse(&svg).unwrap(),
        BTreeMap::<usize, usize>::new(),
    );
    assert!(
        document
            .root_element()
            .attribute("width")
            .unwrap()
            .parse::<f64>()
            .unwrap()
            <= 824.0
    );
    for number in document
        .root_element()
        .children()
        .filter(|node| node.has_tag_name("text"))
    {
        *ends
            .entry(number.text().unwrap().parse().unwrap())
            .or_default() += 1;
    }
    assert!(
        ends.len() > 3
            && ends
                .iter()
                .zip(1..)
                .all(|(end, number)| end == (&number, &2)),
        "{ends:?}"
    );
}

#[test]
fn text_fits_the_width_and_keeps_every_word() {
    let japanese = tacg::Grammar::load("iijima").unwrap();
    for (grammar, sentence) in [(english(), LONG), (japanese, crate::consumers::JAPANESE)] {
        for (width, style, terms) in [
            (40, Style::Natural, false),
            (60, Style::Natural, true),
            (80, Style::Sequent, true),
        ] {
            let text = export(
                Exporter::new(Format::Text)
                    .style(style)
                    .terms(terms)
                    .width(width),
                &grammar,
                sentence,
            );
            assert!(
                text.lines().all(|line| line.width() <= width) && text.contains("\nD2:\n"),
                "{text}"
            );
        }
        let proof = grammar.prove(sentence).unwrap().proof(0).unwrap();
        let wide = Exporter::new(Format::Text)
            .width(0)
            .export([&proof])
            .unwrap();
        let top = wide.lines().nth(2).unwrap().replace([' ', '-'], "");
        assert_eq!(top, proof.words().collect::<String>().replace(' ', ""));
    }
}

#[test]
fn features_are_shown_where_they_fit_or_are_asked_for() {
    let has_features =
        |exporter, sentence| export(exporter, &english(), sentence).contains("[num:");
    let exporter = Exporter::new(Format::Text);
    assert!(
        has_features(exporter, "Taro walks")
            && !has_features(exporter.features(false), "Taro walks")
    );
    assert!(!has_features(exporter, LONG) && has_features(exporter.features(true), LONG));
}

#[test]
fn steps_in_a_picture_have_their_numbers_and_do_not_overlap() {
    fn property(Sentence(sentence): Sentence, terms: bool, width: u8) {
        let proof = english().prove(&sentence).unwrap().proof(0).unwrap();
        let json: serde_json::Value =
            serde_json::from_str(&Exporter::new(Format::Json).export([&proof]).unwrap()).unwrap();
        for style in Style::ALL {
            let svg = Exporter::new(Format::Svg)
                .style(*style)
                .terms(terms)
                .width(width.into())
                .export([&proof])
                .unwrap();
            let document = Document::parse(&svg).unwrap();
            let areas: Vec<[f64; 4]> = (document
                .descendants()
                .filter(|node| node.has_tag_name("rect")))
            .map(|rect| {
                ["x", "y", "width", "height"]
                    .map(|name| rect.attribute(name).unwrap().parse().unwrap())
            })
            .map(|[x, y, width, height]: [f64; 4]| [x, y, x + width - 0.3, y + height - 0.3])
            .collect();
            let (page, steps) = areas.split_first().unwrap();
            for (position, a) in steps.iter().enumerate() {
                assert!(
                    page[0] < a[0] && page[1] < a[1] && a[2] < page[2] && a[3] < page[3],
                    "{svg}"
                );
                assert!(
                    steps[..position]
                        .iter()
                        .all(|b| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]),
                    "{svg}"
                );
            }
            let groups = groups(&svg);
            for (step, number) in json["steps"]
                .as_array()
                .unwrap()
                .iter()
                .zip(0..)
                .filter(|_| *style == Style::Natural)
            {
                let word = step["word"].as_str().unwrap_or("");
                assert!(
                    groups
                        .iter()
                        .any(|(own, texts)| *own == number && texts[0].ends_with(word)),
                    "{step}"
                );
            }
        }
    }
    check(40, property as fn(_, _, _));
}

#[test]
fn a_shared_value_has_a_tag() {
    let grammar = grammar("x : s = [subject: T & [number: sg], topic: T]");
    for (format, tag) in [
        (Format::Text, "#1"),
        (Format::Dot, "#1"),
        (Format::Latex, r"\fbox{\scriptsize 1}"),
        (Format::Svg, ">1</text>"),
        (Format::Html, ">1</text>"),
    ] {
        assert_eq!(
            export(Exporter::new(format).meanings(true), &grammar, "x")
                .matches(tag)
                .count(),
            2,
            "{format}"
        );
        assert!(
            !export(Exporter::new(format).meanings(false), &grammar, "x").contains("topic"),
            "{format}"
        );
    }
}

#[test]
fn words_stay_text() {
    let (text, sentence) = hostile();
    for (format, style) in kinds() {
        let exporter = Exporter::new(format)
            .style(style)
            .terms(true)
            .meanings(true)
            .features(true)
            .width(0);
        let output = export(exporter, &grammar(&text), &sentence);
        assert!(
            !output.contains(|c: char| c.is_control()
                && c != '\n'
                && (c, format) != ('\t', Format::Conllu)),
            "{output}"
        );
        match format {
            Format::Svg => {
                let document = Document::parse(&output).unwrap();
                let shown: String = document
                    .descendants()
                    .filter(|node| node.is_text())
                    .filter_map(|node| node.text())
                    .collect();
                for word in
                    HOSTILE.map(|word| word.replace('\t', " ").replace('\u{1b}', "\u{FFFD}"))
                {
                    assert!(shown.matches(&word).count() > 1, "{word} in {shown}");
                }
            }
            Format::Html => {
                assert!(!output.contains("<script") && output.contains("&amp;amp;]]&gt;"))
            }
            Format::Latex => {
                assert!(!output.contains(r"\end\N") && output.contains(r"50\%\&\{x\}"))
            }
            Format::Dot => assert!(output.contains(r"\\end\\N") && output.contains("&amp;amp;")),
            _ => {}
        }
    }
}

#[test]
fn an_export_has_a_size_limit() {
    let grammar = grammar(&format!("{} : s/s\nend : s", "w".repeat(900)));
    let proof = grammar
        .prove(&format!(
            "{}end",
            format!("{} ", "w".repeat(900)).repeat(420)
        ))
        .unwrap()
        .proof(0)
        .unwrap();
    assert_eq!(
        Exporter::new(Format::Json).terms(true).export([&proof]),
        Err(ExportError::Limit(Limit::Export))
    );
    assert_eq!(
        Exporter::new(Format::Conllu).export(std::iter::repeat(&proof)),
        Err(ExportError::Limit(Limit::Export))
    );
    assert_eq!(
        Exporter::new(Format::Svg).export(None::<Proof>),
        Err(ExportError::Empty)
    );
}

#[test]
fn a_deep_proof_needs_no_deep_stack() {
    let category = format!("a{}", "/b".repeat(200));
    let grammar = grammar(&format!(
        "x : s/t = \\_. {}a{}\ny : t/({category})\nz : {category}",
        "<".repeat(900),
        ">".repeat(900)
    ));
    let reading = grammar
        .prove("x y z")
        .unwrap()
        .readings()
        .next()
        .unwrap()
        .unwrap();
    let export = |(format, style)| {
        Exporter::new(format)
            .style(style)
            .meanings(true)
            .export([&reading])
            .map(drop)
    };
    let all = || {
        kinds()
            .filter(|(_, style)| *style != Style::Sequent)
            .try_for_each(export)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(400 << 10)
            .spawn_scoped(scope, all);
        assert_eq!(thread.unwrap().join().unwrap(), Ok(()));
    });
}
