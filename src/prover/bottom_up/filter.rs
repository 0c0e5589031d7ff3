//! Which phrases need not be built: those that nothing before them can use, and those that the next
//! word cannot go on with. It is the [sweep's](crate::prover::sweep) left-corner filter, over roles.
//! A hypothesis is offered only once a phrase that discharges it has been predicted.

use fixedbitset::FixedBitSet;

use super::plan::{Plan, RoleId};
use crate::base::budget::{Limit, Meter};
use crate::lattice::Vertex;

pub(super) struct Filter<'a> {
    plan: &'a Plan<'a>,
    /// The vertex in hand.
    vertex: Vertex,
    /// By vertex and then by role, whether that is of use if it starts there.
    predicted: FixedBitSet,
    /// The roles that can start at the vertex in hand.
    ahead: FixedBitSet,
    /// By offer.
    is_asked_for: Vec<bool>,
    /// The offers that have been taken at the vertex in hand.
    taken: FixedBitSet,
    agenda: Vec<RoleId>,
}

impl<'a> Filter<'a> {
    /// For the proofs of the goal from all the words.
    pub(super) fn for_goal(plan: &'a Plan<'a>, meter: &mut Meter) -> Result<Self, Limit> {
        let bits = (usize::from(plan.lattice.end()) + 1) * plan.roles.len();
        meter.keep(bits / 8)?;
        let mut filter = Filter {
            plan,
            vertex: 0,
            predicted: FixedBitSet::with_capacity(bits),
            ahead: FixedBitSet::with_capacity(plan.roles.len()),
            is_asked_for: vec![false; plan.offers.len()],
            taken: FixedBitSet::with_capacity(plan.offers.len()),
            agenda: Vec::new(),
        };
        filter.move_to(0, meter)?;
        filter.predict(plan.goal);
        Ok(filter)
    }

    /// Predicts everything everywhere.
    pub(super) fn open(&mut self) {
        self.predicted.insert_range(..);
        self.is_asked_for.fill(true);
    }

    pub(super) fn move_to(&mut self, vertex: Vertex, meter: &mut Meter) -> Result<(), Limit> {
        let plan = self.plan;
        meter.spend(1 + plan.roles.len() / 4)?;
        self.vertex = vertex;
        self.taken.clear();
        self.ahead.clear();
        for (_, edge) in plan.lattice.leaving(vertex) {
            let entry = plan.grammar.lexemes.category(edge.lexeme);
            self.agenda.push(plan.of_word(entry.category));
        }
        let offers = plan.offers.iter().filter(|offer| vertex <= offer.latest);
        self.agenda.extend(offers.map(|offer| offer.role));
        while let Some(role) = self.agenda.pop() {
            if !self.ahead.put(role.index()) {
                self.agenda.extend_from_slice(&plan.role(role).parents);
            }
        }
        Ok(())
    }

    /// Notes that a role is of use if it starts at the vertex in hand, and so are its corners.
    #[inline]
    pub(super) fn predict(&mut self, role: RoleId) {
        if !self.is_predicted(role, self.vertex) {
            self.predict_anew(role);
        }
    }

    fn predict_anew(&mut self, role: RoleId) {
        let row = usize::from(self.vertex) * self.plan.roles.len();
        self.agenda.push(role);
        while let Some(role) = self.agenda.pop() {
            if self.predicted.put(row + role.index()) {
                continue;
            }
            let role = self.plan.role(role);
            if let Some(offer) = role.offer {
                self.is_asked_for[offer] = true;
            }
            for (corner, latest) in &role.corners {
                if self.vertex <= *latest && self.ahead.contains(corner.index()) {
                    self.agenda.push(*corner);
                }
            }
        }
    }

    #[inline]
    pub(super) fn is_predicted(&self, role: RoleId, from: Vertex) -> bool {
        let row = usize::from(from) * self.plan.roles.len();
        self.predicted.contains(row + role.index())
    }

    #[inline]
    pub(super) fn is_ahead(&self, role: RoleId) -> bool {
        self.ahead.contains(role.index())
    }

    /// Whether the hypothesis of an offer is of use at the vertex in hand, and has not been made there yet.
    pub(super) fn take_offer(&mut self, number: usize) -> bool {
        let offer = &self.plan.offers[number];
        self.is_asked_for[number]
            && self.vertex <= offer.latest
            && self.is_predicted(offer.role, self.vertex)
            && !self.taken.put(number)
    }
}
