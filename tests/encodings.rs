//! Files as people save them give what the clean file gives.

mod common;

use std::fs;

use common::tacg;
use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, WINDOWS_1252};
use serde_json::json;
use unicode_normalization::UnicodeNormalization;

const JAPANESE: &str =
    "% 表と能\nパン, デパート, 3時 : n\nが : n\\(s/s) = λx p. p(x)\n\nある, \"ガス\" : s\n";
const FRENCH: &str = "% déjà vu\nZoé, élève, \"l'été\" : np\ndort : np\\s\n";

fn encoded(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    let (bytes, _, lossy) = encoding.encode(text);
    assert!(!lossy, "{text}");
    bytes.into_owned()
}

fn forms(text: &str, legacy: &[&'static Encoding]) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let mut forms = vec![
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_be_bytes)
            .collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n\n")
            .replace(' ', "\t")
            .into_bytes(),
        text.trim_end().into(),
        text.nfd().collect::<String>().into_bytes(),
    ];
    forms.extend(
        legacy
            .iter()
            .flat_map(|encoding| [encoded(text, encoding), encoded(text.trim_end(), encoding)]),
    );
    forms
}

/// The meanings that a grammar gives to some input, both saved under awkward names.
fn meanings(grammar: &[u8], input: &[u8]) -> Vec<serde_json::Value> {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["私の 文法.tacg", "例 文.txt"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&first, grammar).unwrap();
    fs::write(&second, input).unwrap();
    let output = tacg(&["eval", "-g", &first, "--json"], input);
    assert_eq!(
        output.status, 0,
        "{grammar:?} {input:?}\n{}{}",
        output.stdout, output.stderr
    );
    assert_eq!(
        tacg(&["eval", "-g", &first, "--json", "--input", &second], "").stdout,
        output.stdout
    );
    output
        .json()
        .iter()
        .map(|answer| answer["readings"][0]["meaning"].clone())
        .collect()
}

#[test]
fn every_encoding_and_line_end_reads_alike() {
    for (grammar, input, legacy) in [
        (
            JAPANESE,
            "パンがある\n3時がガス\n",
            &[SHIFT_JIS, EUC_JP][..],
        ),
        (JAPANESE, "ある\n", &[SHIFT_JIS, EUC_JP]),
        (FRENCH, "Zoé dort\nélève dort\n", &[WINDOWS_1252]),
        (FRENCH, "élève dort\n", &[WINDOWS_1252]),
        ("太郎 : s\n", "太郎\n", &[SHIFT_JIS, EUC_JP]),
    ] {
        let clean = meanings(grammar.as_bytes(), input.as_bytes());
        assert_eq!(clean.len(), input.lines().count());
        for (grammar, input) in forms(grammar, legacy).iter().zip(forms(input, legacy)) {
            assert_eq!(meanings(grammar, &input), clean);
        }
    }
}

#[test]
fn keyboards_may_differ() {
    let typed =
        "％ 表\nﾊﾟﾝ，ﾃﾞﾊﾟｰﾄ，３時　：　ｎ\nが：ｎ¥（ｓ／ｓ）＝￥ｘ　ｐ．ｐ（ｘ）\nある，“ｶﾞｽ”：ｓ\n";
    let clean = [
        json!({"$fn": "ガス", "$args": ["3時"]}),
        json!({"$fn": "ある", "$args": ["デパート"]}),
    ];
    assert_eq!(
        meanings(typed.as_bytes(), "3時がガス\nデパートがある".as_bytes()),
        clean
    );
    let input = "３時が　ｶﾞｽ\nﾃﾞﾊﾟｰﾄがある｡";
    assert_eq!(meanings(JAPANESE.as_bytes(), input.as_bytes()), clean);
    assert_eq!(
        meanings(JAPANESE.as_bytes(), &encoded(input, SHIFT_JIS)),
        clean
    );
    assert_eq!(
        meanings(FRENCH.as_bytes(), "l’été dort".as_bytes()),
        [json!({"$fn": "dort", "$args": ["l'été"]})]
    );
}

#[test]
fn the_wave_dash_is_folded_among_kana_too() {
    assert!(common::grammar("あ〜 : s").prove("あ〜").is_ok());
}

#[test]
fn offsets_and_columns_point_into_the_text_as_given() {
    let grammar = common::grammar("パン : s/s = \\rest. <$span, rest>\nガス : s = $span");
    assert_eq!(
        common::readings(&grammar, " ﾊﾟﾝ　カ\u{3099}ス"),
        [(0, "<<1, 4>, <5, 8>>".to_owned())]
    );
    assert_eq!(
        grammar.prove("ﾊﾟﾝ ﾊﾞｽ").unwrap_err().to_string(),
        "unknown word \"ﾊﾞｽ\" at column 5"
    );
    let error = tacg::Grammar::parse("a : s\nﾊﾟﾝ：ｎ／＝").unwrap_err();
    assert_eq!(error.diagnostics()[0].place.to_string(), "grammar:2:7");
    assert!(error.to_string().contains("ﾊﾟﾝ：ｎ／＝"));
}

#[test]
fn an_undecodable_line_is_an_error_for_that_line_alone() {
    for bad in [&b"\xFF\xFE\xFD"[..], b"\x80\x81", b"a \xE5\xA4 \xFF"] {
        for good in ["太郎が会う", "a"] {
            for place in 0..3 {
                let mut lines = vec![good.as_bytes(); 2];
                lines.insert(place, bad);
                let output = tacg(&["prove", "-g", "iijima", "--json"], lines.join(&b'\n'));
                let mut verdicts = output.verdicts();
                assert_eq!(
                    (output.status, &*verdicts.remove(place)),
                    (2, "error"),
                    "{lines:?}"
                );
                assert_eq!(
                    verdicts,
                    [if good == "a" {
                        "unknown-word"
                    } else {
                        "derivable"
                    }; 2],
                    "{lines:?}"
                );
                assert!(
                    output.json()[place]["reason"]
                        .as_str()
                        .unwrap()
                        .starts_with(&format!("line {} ", place + 1))
                );
            }
        }
    }
}

#[test]
fn ambiguous_bytes_ask_for_the_encoding() {
    let bytes = b"\xD6\xC0\n";
    let output = tacg(&["prove", "-g", "iijima", "--json"], bytes);
    assert_eq!(output.verdicts(), ["error"]);
    assert!(
        output.stdout.contains("could be") && output.stdout.contains("--encoding"),
        "{}",
        output.stdout
    );
    for (encoding, text) in [("cp932", "ﾖﾀ"), ("EUC-JP", "崟"), ("latin-1", "ÖÀ")] {
        assert_eq!(
            tacg(
                &["prove", "-g", "iijima", "--json", "--encoding", encoding],
                bytes
            )
            .json()[0]["input"],
            text
        );
    }
    assert_eq!(
        tacg(&["prove", "-g", "iijima", "--encoding", "runic"], "").status,
        2
    );
}

#[test]
fn a_damaged_grammar_names_its_line() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(
        &file,
        ["猫 : n\n犬 : n\n".as_bytes(), b"\xE7\x8C : n\n"].concat(),
    )
    .unwrap();
    let error = tacg::Grammar::load(&file).unwrap_err().to_string();
    assert!(error.contains("line 3 is not valid UTF-8"), "{error}");
}

fn input(bytes: &[u8], flags: &[&str]) -> Vec<serde_json::Value> {
    let output = tacg(
        &[&["prove", "-g", "iijima", "--json"], flags].concat(),
        bytes,
    );
    output
        .json()
        .iter()
        .map(|answer| answer["input"].clone())
        .collect()
}

#[test]
fn euc_jp_that_is_valid_utf_8_by_chance_is_told_apart() {
    assert_eq!(input(&encoded("猫\n", EUC_JP), &[]), ["猫"]);
    assert_eq!(input(&encoded("朝\n犬\n", EUC_JP), &[]), ["朝", "犬"]);
    assert_eq!(
        input(&encoded("朝", EUC_JP), &["--encoding", "euc-jp"]),
        ["朝"]
    );
    assert_eq!(
        meanings(&encoded("猫 : s", EUC_JP), "猫".as_bytes()),
        ["猫"]
    );
    for text in ["é", "ż", "ī", "ɪ", "на", "λ", "ǭk", "£ 5"] {
        assert_eq!(input(text.as_bytes(), &[]), [text]);
    }
    assert_eq!(
        input("café 猫".as_bytes(), &["--encoding", "euc-jp"]),
        ["café 猫"]
    );
}

#[test]
fn utf_16_needs_neither_a_mark_nor_a_line_end() {
    for bytes in utf_16("ガス") {
        assert_eq!(input(&bytes, &[]), ["ガス"]);
    }
    assert_eq!(input(b"B0D0", &["--encoding", "utf-16le"]), ["あい"]);
    for text in ["the dogs", "猫", "猫が走る"] {
        assert_eq!(input(text.as_bytes(), &["--encoding", "utf-16le"]), [text]);
    }
}

#[test]
fn an_included_file_is_found_by_its_name_as_typed_or_folded() {
    for (saved, typed) in [
        ("ｶﾞ（１） x", "ｶﾞ（１） x"),
        ("カ\u{3099}", "カ\u{3099}"),
        ("ガ", "カ\u{3099}"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(format!("{saved}.tacg")), "a : s").unwrap();
        fs::write(
            folder.path().join("main.tacg"),
            format!("include “{typed}.tacg”"),
        )
        .unwrap();
        assert!(
            tacg::Grammar::load(folder.path())
                .unwrap()
                .prove("a")
                .is_ok()
        );
    }
}

#[test]
fn a_suite_reads_alike_in_every_form() {
    let suite = "% 表\nデパートで洋服を買った => 1 proof => <= [場所格: デパート]\n# 洋服が買う\n* が太郎\n";
    let typed = "％ 表\nﾃﾞﾊﾟｰﾄで洋服を買った　＝＞　１ proof ＝＞ ＜＝ ［場所格：ﾃﾞﾊﾟｰﾄ］\n＃　洋服が買う\n＊　が太郎";
    for bytes in forms(suite, &[SHIFT_JIS, EUC_JP])
        .into_iter()
        .chain([typed.into()])
    {
        let output = tacg(&["test", "-g", "iijima", "-"], bytes);
        assert_eq!(output.stdout, "3 passed, 0 failed\n", "{}", output.stderr);
    }
    let spaced = "洋服を買った => same \t as\t洋服を買った\n* が太郎 => because\tno proof";
    assert_eq!(
        tacg(&["test", "-g", "iijima", "-"], spaced).stdout,
        "2 passed, 0 failed\n"
    );
    let empty = tacg(&["test", "-g", "iijima", "-"], "% nothing\n");
    assert!(empty.status == 2 && empty.stderr.contains("no sentence"));
}

#[test]
fn an_import_reads_alike_in_every_form() {
    let import = |bytes: &[u8]| {
        let output = tacg(&["import", "nltk", "-"], bytes);
        assert_eq!(output.status, 0, "{}", output.stderr);
        output
            .stdout
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (clean, typed) in [
        (
            "%start S\nS -> 'ガス' \"a\" | NP\nNP -> 'パン'\n",
            "％ｓｔａｒｔ　Ｓ\nＳ －＞ ‘ガス’ “a” ｜ ＮＰ\nNP -> ＇パン＇",
        ),
        (
            "%start S\nS[NUM=sg, SEM=<\\x.f(x)>] -> 'ガス'\n",
            "%start S\nS［NUM＝sg， SEM＝＜¥ｘ．ｆ（ｘ）＞］ -> 'ガス'",
        ),
        (
            ":- S, NP\nガス's => S\\NP {\\x.f(x)}\n",
            "：－ S， NP\nガス's ＝＞ S￥NP ｛＼ｘ．ｆ（ｘ）｝",
        ),
    ] {
        for bytes in forms(clean, &[SHIFT_JIS, EUC_JP])
            .into_iter()
            .chain([typed.into()])
        {
            assert_eq!(import(&bytes), import(clean.as_bytes()));
        }
    }
    assert!(import("S -> 'don’t'".as_bytes()).contains("don’t"));
    assert!(import(":- S\n＃ => S".as_bytes()).contains("＃\" : S"));
    assert!(
        tacg(&["import", "nltk", "-"], "S -> 'ﾊﾟﾝ' ）")
            .stderr
            .contains(":1:12: expected a category")
    );
}

fn utf_16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect())
}

#[test]
fn utf_16_without_a_mark_may_be_in_any_script() {
    for text in [
        "Tom sings.\nZoe\u{308} sings.\n",
        "мама мыла раму\n",
        "ａ\u{3000}ｂ\u{3000}ｃ\n",
        "太郎が来た",
        "3時に彼に会う",
    ] {
        for bytes in utf_16(text) {
            assert_eq!(input(&bytes, &[]), text.lines().collect::<Vec<_>>());
        }
    }
    let [little, _] = utf_16("走る");
    let output = tacg(&["prove", "-g", "iijima"], &little);
    assert!(
        output.status == 2
            && output
                .stderr
                .contains("could be UTF-16LE or Shift_JIS; say which with --encoding")
    );
    assert_eq!(input(&little, &["--encoding", "utf-16le"]), ["走る"]);
}

#[test]
fn two_half_width_kana_are_not_taken_for_a_kanji() {
    for word in ["ｲﾇ", "ﾊﾅ", "ﾈｺ"] {
        let bytes = encoded(&format!("{word}\n"), SHIFT_JIS);
        let output = tacg(&["prove", "-g", "iijima", "--json"], &bytes);
        assert!(
            output.verdicts() == ["error"] && output.stdout.contains("--encoding"),
            "{}",
            output.stdout
        );
        assert_eq!(input(&bytes, &["--encoding", "cp932"]), [word]);
    }
}

#[test]
fn a_named_encoding_outweighs_utf_8_that_is_valid_by_chance() {
    assert_eq!(
        input(&encoded("JOSÉ’S", WINDOWS_1252), &["--encoding", "latin1"]),
        ["JOSÉ’S"]
    );
    assert_eq!(
        input(&encoded("déjà\nélève\nJOSÉ’S\n", WINDOWS_1252), &[]),
        ["déjà", "élève", "JOSÉ’S"]
    );
    assert_eq!(input("ǭ".as_bytes(), &["--encoding", "utf-8"]), ["ǭ"]);
    for (text, encoding) in [
        ("José’s café", "latin1"),
        ("é", "latin1"),
        ("猫", "cp932"),
        ("λx", "cp932"),
    ] {
        assert_eq!(input(text.as_bytes(), &["--encoding", encoding]), [text]);
    }
}

#[cfg(unix)]
#[test]
fn arguments_are_decoded_as_lines_are() {
    use std::os::unix::ffi::OsStringExt;
    let arguments = [
        encoded("洋服を買った", SHIFT_JIS),
        b"\x80\x81".into(),
        encoded("洋服を買った", EUC_JP),
    ];
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tacg"));
    command
        .args(["prove", "-g", "iijima", "--json"])
        .args(arguments.map(std::ffi::OsString::from_vec));
    let output = common::Output::from(command.output().unwrap());
    assert_eq!(output.verdicts(), ["derivable", "error", "derivable"]);
}
