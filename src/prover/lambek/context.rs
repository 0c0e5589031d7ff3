//! Antecedents. Introduction rules add hypotheses at the edges only, so an antecedent is always a
//! span of the lattice between two stacks of hypotheses.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::base::budget::{Limit, Meter, deep};
use crate::base::id::id;
use crate::category::Category;
use crate::grammar::balance::{Balance, Balances};
use crate::lattice::Vertex;
use crate::prover::forest::Extent;

id! {
    /// An interned sequence of hypotheses.
    pub(super) struct Stack(u32);
}
pub(super) const EMPTY: Stack = Stack(0);

/// With no words, `from` and `to` are 0 and every hypothesis is in `left`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub(super) left: Stack,
    pub(super) from: Vertex,
    pub(super) to: Vertex,
    pub(super) right: Stack,
}

impl Context {
    pub(super) const NOTHING: Context = Context::hypotheses(EMPTY);

    pub(super) const fn words(from: Vertex, to: Vertex) -> Context {
        Context {
            left: EMPTY,
            from,
            to,
            right: EMPTY,
        }
    }

    pub(super) const fn hypotheses(left: Stack) -> Context {
        Context {
            left,
            from: 0,
            to: 0,
            right: EMPTY,
        }
    }

    #[inline]
    pub(super) fn has_words(self) -> bool {
        self.from < self.to
    }

    /// The two parts on either side of a vertex within the span.
    #[inline]
    pub(super) fn cut_at(self, vertex: Vertex) -> [Context; 2] {
        [
            Context {
                to: vertex,
                right: EMPTY,
                ..self
            },
            Context {
                left: EMPTY,
                from: vertex,
                ..self
            },
        ]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hypotheses {
    pub(super) length: u16,
    pub(super) first: Category,
    pub(super) last: Category,
    without_first: Stack,
    without_last: Stack,
    pub(super) balance: Balance,
}

pub(super) struct Stacks<'a> {
    balances: &'a Balances,
    stacks: Vec<Hypotheses>,
    /// By a stack, a category, and whether it is added at the front.
    longer: FxHashMap<(Stack, Category, bool), Stack>,
    /// Whether every balance so far is small enough to prune by.
    pub(super) trusted: bool,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(balances: &'a Balances) -> Self {
        let first = Category(0);
        let last = Category(0);
        let balance = Balance::default();
        let empty = Hypotheses {
            length: 0,
            first,
            last,
            without_first: EMPTY,
            without_last: EMPTY,
            balance,
        };
        Stacks {
            balances,
            stacks: vec![empty],
            longer: FxHashMap::default(),
            trusted: true,
        }
    }

    #[inline]
    pub(super) fn get(&self, stack: Stack) -> &Hypotheses {
        &self.stacks[stack.index()]
    }

    #[inline]
    pub(super) fn extent(&self, context: Context) -> Extent {
        let hypotheses = self.get(context.left).length + self.get(context.right).length;
        Extent {
            from: context.from,
            to: context.to,
            hypotheses,
        }
    }

    fn push(&mut self, stack: Stack, last: Category, meter: &mut Meter) -> Result<Stack, Limit> {
        if let Some(longer) = self.longer.get(&(stack, last, false)) {
            return Ok(*longer);
        }
        let shorter = *self.get(stack);
        if shorter.length >= u16::MAX / 4 {
            return Err(Limit::Depth);
        }
        meter.spend(8)?;
        meter.keep(2 * size_of::<Hypotheses>())?;
        let (first, without_first) = match stack {
            EMPTY => (last, EMPTY),
            _ => (
                shorter.first,
                deep(|| self.push(shorter.without_first, last, meter))?,
            ),
        };
        let balance = shorter.balance + self.balances.of(last);
        self.trusted &= balance.is_trusted();
        self.stacks.push(Hypotheses {
            length: shorter.length + 1,
            first,
            last,
            without_first,
            without_last: stack,
            balance,
        });
        self.longer
            .insert((stack, last, false), Stack::new(self.stacks.len() - 1));
        Ok(Stack::new(self.stacks.len() - 1))
    }

    fn push_front(
        &mut self,
        first: Category,
        stack: Stack,
        meter: &mut Meter,
    ) -> Result<Stack, Limit> {
        if stack == EMPTY {
            return self.push(stack, first, meter);
        }
        if let Some(longer) = self.longer.get(&(stack, first, true)) {
            return Ok(*longer);
        }
        let Hypotheses {
            without_last, last, ..
        } = *self.get(stack);
        let front = deep(|| self.push_front(first, without_last, meter))?;
        let longer = self.push(front, last, meter)?;
        self.longer.insert((stack, first, true), longer);
        Ok(longer)
    }

    /// The context with a hypothesis at its start.
    pub(super) fn before(
        &mut self,
        hypothesis: Category,
        context: Context,
        meter: &mut Meter,
    ) -> Result<Context, Limit> {
        Ok(Context {
            left: self.push_front(hypothesis, context.left, meter)?,
            ..context
        })
    }

    /// The context with a hypothesis at its end.
    pub(super) fn after(
        &mut self,
        mut context: Context,
        hypothesis: Category,
        meter: &mut Meter,
    ) -> Result<Context, Limit> {
        let stack = if context.has_words() {
            &mut context.right
        } else {
            &mut context.left
        };
        *stack = self.push(*stack, hypothesis, meter)?;
        Ok(context)
    }

    /// Each way to cut a stack in two, from the one whose first part is empty.
    fn halves(&self, stack: Stack) -> SmallVec<[[Stack; 2]; 8]> {
        let length = usize::from(self.get(stack).length);
        let mut halves: SmallVec<[_; 8]> = SmallVec::from_elem([stack; 2], length + 1);
        for cut in 1..=length {
            halves[length - cut][0] = self.get(halves[length - cut + 1][0]).without_last;
            halves[cut][1] = self.get(halves[cut - 1][1]).without_first;
        }
        halves
    }

    /// The cuts into two parts, neither empty, that fall beside a hypothesis.
    pub(super) fn cuts(&self, context: Context) -> SmallVec<[[Context; 2]; 4]> {
        let mut cuts = SmallVec::new();
        if context.left != EMPTY {
            for [front, left] in self.halves(context.left).into_iter().skip(1) {
                if left != EMPTY || context.has_words() {
                    cuts.push([Context::hypotheses(front), Context { left, ..context }]);
                }
            }
        }
        if context.right != EMPTY {
            for [right, back] in self
                .halves(context.right)
                .into_iter()
                .filter(|[_, back]| *back != EMPTY)
            {
                cuts.push([Context { right, ..context }, Context::hypotheses(back)]);
            }
        }
        cuts
    }
}
