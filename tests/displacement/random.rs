//! Random problems. Few would have a proof by chance, so they are grown by the rules of the logic, and
//! then sometimes damaged.

use std::fmt;

use quickcheck::{Arbitrary, Gen};

use super::common::below;
use super::naive::Category::{self, Complex};
use super::naive::wrap;

/// The word and the number of each stretch, or `None` for a gap.
type Text = Vec<Option<(usize, usize)>>;

#[derive(Clone)]
pub struct Problem {
    pub words: Vec<Category>,
    pub text: Text,
    pub goal: Category,
}

impl Problem {
    /// Its sequent, if the gaps are just those of the words.
    pub fn sequent(&self) -> Option<String> {
        let order: Vec<usize> = self
            .text
            .iter()
            .flatten()
            .filter(|mark| mark.1 == 0)
            .map(|mark| mark.0)
            .collect();
        let text: Text = order
            .iter()
            .flat_map(|word| figure(*word, &self.words[*word]))
            .collect();
        let antecedent: Vec<String> = order
            .iter()
            .map(|word| self.words[*word].to_string())
            .collect();
        (text == self.text).then(|| format!("{} => {}", antecedent.join(", "), self.goal))
    }

    /// A grammar and a sentence, if no gap is open.
    pub fn sentence(&self) -> Option<(String, String)> {
        let spell = |(word, stretch): (usize, usize)| format!("w{word}{}", ["", "b", "c"][stretch]);
        let sentence: Option<Vec<String>> = self.text.iter().map(|mark| mark.map(spell)).collect();
        let mut grammar = format!("logic displacement\ntokens exact\nstart {}\n", self.goal);
        for (word, category) in self.words.iter().enumerate() {
            let stretches: Vec<String> = figure(word, category)
                .into_iter()
                .flatten()
                .map(spell)
                .collect();
            grammar += &format!("\"{}\" : {category} = w{word}\n", stretches.join(" … "));
        }
        Some((grammar, sentence?.join(" ")))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sequent() {
            Some(sequent) => f.write_str(&sequent),
            None => write!(f, "{:?}", self.sentence()),
        }
    }
}

fn figure(word: usize, category: &Category) -> Text {
    let stretches: Vec<Text> = (0..=category.gaps().unwrap())
        .map(|number| vec![Some((word, number))])
        .collect();
    stretches.join(&None)
}

fn complex(sign: char, gap: usize, parts: &[&Category]) -> Option<Category> {
    let category = Complex(
        sign,
        gap,
        parts.iter().map(|part| (*part).clone()).collect(),
    );
    category.gaps().map(|_| category)
}

/// `text ⊢ category`
type Judgment = (Text, Category);

struct Grower<'a> {
    random: &'a mut Gen,
    names: &'static [char],
    features: &'static [Option<char>],
    /// Whether a word may yield `*`, `⊙` or `^`, which changes how the search works.
    has_products: bool,
    leaves: Vec<Category>,
}

impl Grower<'_> {
    fn pick<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        self.random.choose(options).cloned()
    }

    fn gap(&mut self) -> usize {
        usize::from(below(self.random, 4) == 0)
    }

    fn basic(&mut self) -> Category {
        Category::basic(
            self.pick(self.names).unwrap(),
            self.pick(self.features).unwrap(),
        )
    }

    fn category(&mut self) -> Category {
        let [a, b] = [self.basic(), self.basic()];
        let sign = self.pick(&[
            'a',
            'a',
            'a',
            'a',
            'a',
            '/',
            '\\',
            '↑',
            if self.has_products { '*' } else { 'a' },
        ]);
        complex(sign.unwrap(), 0, &[&a, &b])
            .filter(|_| sign != Some('a'))
            .unwrap_or(a)
    }

    fn leaf(&mut self, category: Category) -> Judgment {
        self.leaves.push(category.clone());
        (figure(self.leaves.len() - 1, &category), category)
    }

    fn grow(&mut self, steps: usize) -> Judgment {
        let category = self.category();
        let mut judgment = self.leaf(category);
        for _ in 0..steps {
            judgment = self.step(&judgment).unwrap_or(judgment);
        }
        judgment
    }

    /// Gives a judgment to a new function.
    fn give(
        &mut self,
        (text, argument): &Judgment,
        sign: char,
        result: Category,
    ) -> Option<Judgment> {
        let gap = if "↑↓".contains(sign) {
            self.gap()
        } else {
            0
        };
        let parts = if "/↑".contains(sign) {
            [&result, argument]
        } else {
            [argument, &result]
        };
        let (own, _) = self.leaf(complex(sign, gap, &parts)?);
        let text = match sign {
            '/' => [&own[..], text].concat(),
            '\\' => [text, &own[..]].concat(),
            '↑' => wrap(&own, &None, gap, text),
            _ => wrap(text, &None, gap, &own),
        };
        Some((text, result))
    }

    fn give_somehow(&mut self, judgment: &Judgment) -> Option<Judgment> {
        let sign = self.pick(&['/', '/', '\\', '\\', '↓', '↓', '↑'])?;
        let result = self.category();
        self.give(judgment, sign, result)
    }

    /// Makes a hypothesis of some leaf, and discharges it.
    fn discharge(&mut self, (text, result): &Judgment, sign: char) -> Option<Judgment> {
        let (leaf, _) = self.pick(text)??;
        let mut category = self.leaves[leaf].clone();
        let own = figure(leaf, &category);
        if below(self.random, 6) == 0 {
            category = complex('□', 0, &[&category])?;
        }
        let (rest, whole) = match sign {
            '/' => (
                text.strip_suffix(&own[..])?.to_vec(),
                complex(sign, 0, &[result, &category]),
            ),
            '\\' => (
                text.strip_prefix(&own[..])?.to_vec(),
                complex(sign, 0, &[&category, result]),
            ),
            '↓' => {
                let rest = text.strip_prefix(&own[..1])?.strip_suffix(own.get(2..)?)?;
                (rest.to_vec(), complex(sign, 0, &[&category, result]))
            }
            _ => {
                let at = text.windows(own.len()).position(|window| window == own)?;
                let gap = text[..at].iter().filter(|mark| mark.is_none()).count();
                (
                    [&text[..at], &[None], &text[at + own.len()..]].concat(),
                    complex(sign, gap, &[result, &category]),
                )
            }
        };
        Some((rest, whole?)).filter(|(rest, _)| !rest.is_empty())
    }

    fn bridge(&mut self, (text, category): &Judgment) -> Option<Judgment> {
        let gap = self.gap();
        let whole = complex('^', gap, &[category])?;
        Some((wrap(text, &None, gap, &[]), whole)).filter(|(rest, _)| !rest.is_empty())
    }

    /// Makes one word of a few neighbouring marks that are the halves of a product.
    fn merge(&mut self, (text, category): &Judgment) -> Option<Judgment> {
        let at = below(self.random, text.len());
        let of = |leaf: &usize| &self.leaves[*leaf];
        let (length, product) = match &text[at..] {
            [Some((a, 0)), Some((b, 1)), ..] if a == b => (2, complex('^', 0, &[of(a)])?),
            [Some((a, 0)), Some((b, 0)), Some((c, 1)), ..] if a == c => {
                (3, complex('⊙', 0, &[of(a), of(b)])?)
            }
            [Some((a, 0)), Some((b, 0)), ..] => (2, complex('*', 0, &[of(a), of(b)])?),
            _ => return None,
        };
        if product.gaps() != Some(0) {
            return None;
        }
        let new = if below(self.random, 2) == 0 {
            self.leaf(product).0
        } else {
            let argument = self.grow(0);
            let sign = self.pick(&['/', '\\', '↓'])?;
            self.give(&argument, sign, product)?.0
        };
        Some((
            [&text[..at], &new, &text[at + length..]].concat(),
            category.clone(),
        ))
    }

    fn step(&mut self, judgment: &Judgment) -> Option<Judgment> {
        let (text, category) = judgment;
        match below(self.random, 16) {
            0..=2 => self.give_somehow(judgment),
            3 | 4 => {
                let Complex(sign @ ('/' | '\\' | '↑'), gap, parts) = category else {
                    return self.give_somehow(judgment);
                };
                let side = usize::from(*sign != '\\');
                if matches!(parts[side], Complex('□', ..)) {
                    return None;
                }
                let (argument, _) = self.leaf(parts[side].clone());
                let text = match sign {
                    '/' => [text, &argument[..]].concat(),
                    '\\' => [&argument[..], text].concat(),
                    _ => wrap(text, &None, *gap, &argument),
                };
                Some((text, parts[1 - side].clone()))
            }
            5 | 6 => {
                let sign = self.pick(&['/', '\\', '↑', '↓'])?;
                self.discharge(judgment, sign)
            }
            7 | 8 => {
                let scope = self.discharge(judgment, '↑')?;
                self.give(&scope, '↓', category.clone())
            }
            9 | 10 => {
                let gapped = self.discharge(judgment, '↑')?;
                let bridged = self.bridge(&gapped)?;
                self.give_somehow(&bridged)
            }
            11 => {
                let at = below(self.random, text.len() + 1);
                let gap = text[..at].iter().filter(|mark| mark.is_none()).count();
                let split = (
                    [&text[..at], &[None], &text[at..]].concat(),
                    complex('ˇ', gap, &[category])?,
                );
                self.give(&split, '↓', category.clone())
            }
            12 => self.give_somehow(&(text.clone(), complex('□', 0, &[category])?)),
            13 => {
                let (other, second) = self.grow(1);
                let pair = match complex('⊙', 0, &[category, &second]) {
                    Some(whole) => (wrap(text, &None, 0, &other), whole),
                    None => (
                        [text, &other[..]].concat(),
                        complex('*', 0, &[category, &second])?,
                    ),
                };
                self.give_somehow(&pair)
            }
            _ if self.has_products => self.merge(judgment),
            _ => None,
        }
    }

    /// Adds an alternative to some part of a category.
    fn add_choice(&mut self, category: &mut Category) {
        if let Complex(_, _, parts) = category
            && (below(self.random, 3) > 0 || parts.len() == 1)
        {
            let part = below(self.random, parts.len());
            return self.add_choice(&mut parts[part]);
        }
        let other = self.category();
        let mut parts = [&other, &*category];
        parts.rotate_left(below(self.random, 2));
        if let Some(choice) = complex(';', 0, &parts) {
            *category = choice;
        }
    }

    fn problem(&mut self) -> Option<Problem> {
        let steps = 3 + below(self.random, 8);
        let (mut text, goal) = self.grow(steps);
        let mut words = Vec::new();
        let mut numbers = vec![0; self.leaves.len()];
        for (leaf, stretch) in text.iter_mut().flatten() {
            if *stretch == 0 {
                numbers[*leaf] = words.len();
                words.push(self.leaves[*leaf].clone());
            }
            *leaf = numbers[*leaf];
        }
        if words.len() < 2
            || words
                .iter()
                .chain([&goal])
                .map(Category::size)
                .sum::<usize>()
                > 17
        {
            return None;
        }
        let [one, other] = [0; 2].map(|_| below(self.random, words.len()));
        match below(self.random, 6) {
            0 if words[one].gaps() == words[other].gaps() => words.swap(one, other),
            1 | 2 => self.add_choice(&mut words[one]),
            _ => {}
        }
        Some(Problem { words, text, goal })
            .filter(|problem| problem.sequent().is_some() || problem.sentence().is_some())
    }
}

impl Arbitrary for Problem {
    fn arbitrary(random: &mut Gen) -> Self {
        loop {
            let mut grower = Grower {
                names: [&['a'][..], &['a', 'b'], &['a', 'b', 'c']][below(random, 3)],
                features: [
                    &[None][..],
                    &[None],
                    &[None, None, Some('x'), Some('y'), Some('F')],
                ][below(random, 3)],
                has_products: below(random, 2) == 0,
                leaves: Vec::new(),
                random,
            };
            if let Some(problem) = grower.problem() {
                return problem;
            }
        }
    }
}
