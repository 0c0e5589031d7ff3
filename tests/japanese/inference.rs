//! What follows from a Japanese sentence, by the formulas of `japanese` and `iijima`.

use crate::common::tacg;

/// The premises, the hypothesis and the relation.
const JAPANESE: &str = "\
姉が弟に本を渡した 本を弟に姉が渡した entailment
次郎が花子に本を渡された 花子が次郎に本を渡した entailment
母が太郎を走らせた 太郎が走った entailment
母が太郎を走らせた 母が走った neutral
太郎は来た 太郎は来る neutral
太郎は本を読まなかった 太郎は古い本を読んだ contradiction
すべての犬が走った すべての白い犬が走った entailment
すべての白い犬が走った すべての犬が走った neutral
学生はみな歌った 花子は学生だ 花子は歌わなかった contradiction
どの学生も歌わなかった 歌った学生がいる contradiction
太郎は何も食べなかった 太郎はパンを食べた contradiction
太郎は本を三冊読んだ 太郎は二冊の本を読んだ entailment
太郎は本を三冊読んだ 太郎は本を四冊読んだ neutral
学生が二人だけ来た 学生が三人来た contradiction
学生が一人も来なかった 学生が来た contradiction
ほとんどの学生が速く走った ほとんどの学生が走った entailment
学生は三人だ 学生が四人来た contradiction
太郎は花子より若い 太郎は若い neutral
学生だけが来た 太郎が来た 太郎は学生だ entailment
太郎だけが来た 太郎以外は来なかった entailment
太郎は窓を閉めるのを忘れた 太郎は窓を閉めた contradiction
太郎は家を建てていた 太郎は家を建てた neutral
これは大きな猫だ 猫は動物だ これは大きな動物だ neutral
これは大きな猫だ これは小さな猫だ contradiction
太郎は元社長だ 太郎は社長だ neutral
太郎は日本人の医者だ 太郎は日本人だ entailment
少数の学生が速く走った 少数の学生が走った neutral
太郎も来た 太郎が来た entailment
太郎も花子も来た 太郎が来た entailment
太郎や花子が来た 太郎か花子が来た entailment
犬は動物だ 太郎は犬を見た 太郎は動物を見た entailment
雨が降れば、太郎は休む 雨が降る 太郎は休む entailment
雨が降れば、太郎は休む 太郎は休む neutral
雨が降ったので、太郎は休まなかった 雨が降った entailment
太郎は起きて、顔を洗った 太郎は起きた entailment
太郎は花子が来たことを知らない 花子が来た entailment
花子が来たという噂がある 花子が来た neutral
太郎は薬を飲み忘れた 太郎は薬を飲んだ contradiction
太郎は水を飲みたかった 太郎は水を飲んだ neutral
太郎は来なかったわけではない 太郎は来た entailment
太郎はほぼ宿題を終えた 太郎は宿題を終えた neutral
太郎は家を建て始めた 太郎は家を建てた neutral
太郎は泳ぐことができた 太郎は泳いだ entailment
太郎と花子が本を三冊読んだ 太郎が本を三冊読んだ neutral
太郎と花子が本を読んだ 太郎が本を読んだ entailment
太郎は賢い医者だ 太郎は賢い neutral
太郎は賢い医者だ 太郎は医者だ entailment
この問題は太郎にとって難しい この問題は難しい neutral
太郎が来たということはない 太郎が来た contradiction
太郎は未来の医者だ 太郎は医者だ neutral
若い学生の半分が来た 学生の半分が来た neutral
若い学生の半分が来た 学生が来た entailment
25人の学生が来た 24人の学生が来た entailment
365人以下の若い学生が来た 365人以下の学生が来た neutral
親切で元気な学生が来た 親切な学生が来た entailment
太郎が本を読んだらしい 本を太郎が読んだらしい entailment";

const IIJIMA: &str = "\
花子が太郎に愛された 太郎が花子を愛した entailment
花子を太郎が愛していた 花子が太郎を愛していた neutral
デパートでクレジットカードで洋服を買った 洋服を買った entailment
太郎が花子に本を読ませた 花子が本を読んだ entailment
花子が彼の書いた本を読んだ 彼が本を書いた entailment
太郎と花子が歩いた 花子は歩かなかった contradiction
太郎か花子が歩いた 花子が歩いた neutral
太郎も歩いた 太郎が歩いた entailment
太郎は本を買って手紙を書いた 太郎が本を買った entailment
太郎は本を読みたい 太郎は本を読む neutral";

fn assert_relations(grammar: &str, problems: &str) {
    let problems = Vec::from_iter(problems.lines().filter_map(|line| line.rsplit_once(' ')));
    let input = Vec::from_iter(problems.iter().map(|(it, _)| it.replace(' ', "\t")));
    let answers = tacg(&["infer", "-g", grammar, "--json"], input.join("\n")).json();
    assert_eq!(answers.len(), problems.len());
    let mut wrong = Vec::new();
    for ((sentences, relation), answer) in problems.iter().zip(&answers) {
        if answer["relation"] != *relation {
            wrong.push(format!("{sentences}: {}", answer["relation"]));
        }
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn japanese_sentences_have_their_consequences() {
    assert_relations("japanese", JAPANESE);
}

#[test]
fn the_papers_sentences_have_theirs() {
    assert_relations("iijima", IIJIMA);
}
