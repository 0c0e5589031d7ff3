//! Random inputs that have a proof.

use quickcheck::{Arbitrary, Gen};

use crate::common::below;

#[derive(Clone, Debug)]
enum Category {
    Basic(char),
    Binary(char, Box<[Category; 2]>),
}

fn binary(left: &Category, sign: char, right: &Category) -> Category {
    Category::Binary(sign, Box::new([left.clone(), right.clone()]))
}

impl Category {
    fn random(generator: &mut Gen, depth: usize) -> Category {
        if depth == 0 || below(generator, 2) == 0 {
            return Category::Basic(*generator.choose(&['a', 'b', 'c']).unwrap());
        }
        let sign = *generator.choose(&['/', '\\', '*']).unwrap();
        binary(
            &Category::random(generator, depth - 1),
            sign,
            &Category::random(generator, depth - 1),
        )
    }

    fn text(&self) -> String {
        let side = |side: &Category| match side {
            Category::Basic(_) => side.text(),
            Category::Binary(..) => format!("({})", side.text()),
        };
        match self {
            Category::Basic(name) => name.to_string(),
            Category::Binary(sign, sides) => {
                format!("{}{sign}{}", side(&sides[0]), side(&sides[1]))
            }
        }
    }
}

/// `goal => goal`, with parts of the antecedent replaced by what they follow from.
#[derive(Clone, Debug)]
pub struct Sequent {
    pub antecedent: Vec<String>,
    pub goal: String,
}

impl Sequent {
    pub fn text(&self) -> String {
        format!("{} => {}", self.antecedent.join(", "), self.goal)
    }

    /// With an idle alternative in each category, first in every other one.
    pub fn with_choices(&self) -> String {
        let widen = |(position, category): (usize, &String)| match position % 2 {
            0 => format!("z;{category}"),
            _ => format!("{category};z"),
        };
        format!(
            "{} => y;{}",
            self.antecedent
                .iter()
                .enumerate()
                .map(widen)
                .collect::<Vec<_>>()
                .join(", "),
            self.goal
        )
    }
}

impl Arbitrary for Sequent {
    fn arbitrary(generator: &mut Gen) -> Self {
        let goal = Category::random(generator, 2);
        let mut row = vec![goal.clone()];
        for _ in 0..below(generator, 6) {
            let (at, other) = (below(generator, row.len()), Category::random(generator, 1));
            let own = row.remove(at);
            let parts = match (below(generator, 5), &own) {
                (0, _) if at < row.len() => vec![binary(&own, '*', &row.remove(at))],
                (1 | 2, Category::Binary('*', sides)) => sides.to_vec(),
                (1 | 2, Category::Binary(slash, sides)) => {
                    vec![
                        binary(&sides[0], *slash, &other),
                        binary(&other, *slash, &sides[1]),
                    ]
                }
                (1 | 3, _) => vec![binary(&own, '/', &other), other],
                _ => vec![other.clone(), binary(&other, '\\', &own)],
            };
            row.splice(at..at, parts);
        }
        Sequent {
            antecedent: row.iter().map(Category::text).collect(),
            goal: goal.text(),
        }
    }
}

/// A sentence of `english.tacg`.
#[derive(Clone, Debug)]
pub struct Sentence(pub String);

fn expand(generator: &mut Gen, symbol: &str, depth: usize) -> String {
    let ways: &[&str] = match symbol {
        "S" => &[
            "NP VP",
            "every N VP",
            "Taro chased a N",
            "S today",
            "NP VP and S",
        ],
        "NP" => &["Hanako", "New York", "the N", "the dogs"],
        "N" => &["man", "old N", "N that VP", "N that NP liked", "N with NP"],
        "VP" => &[
            "walked",
            "chased NP",
            "can walk",
            "put NP on NP",
            "VP quickly",
            "can think that S",
        ],
        word => return word.to_owned(),
    };
    let way = ways[if depth == 0 {
        0
    } else {
        below(generator, ways.len())
    }];
    way.split(' ')
        .map(|part| expand(generator, part, depth.saturating_sub(1)))
        .collect::<Vec<_>>()
        .join(" ")
}

impl Arbitrary for Sentence {
    fn arbitrary(generator: &mut Gen) -> Self {
        Sentence(expand(generator, "S", 3))
    }
}
