//! From a candidate to a model with names, which can be printed and evaluated.

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::candidate::{Candidate, Element, Elements};
use super::circuit::{Circuit, SortId, Symbol, SymbolId};
use super::ground::TermId;
use crate::base::budget::{Limit, Meter};
use crate::logic::model::{Entity, Model, ModelBuilder};
use crate::logic::opaque::{Shape, ShapeText};

/// The model has the elements of these domains, which are by sort.
pub(super) fn extract(
    circuit: &Circuit,
    candidate: &Candidate,
    domains: &[Vec<TermId>],
    meter: &mut Meter,
) -> Result<Model, Limit> {
    let mut extractor = Extractor {
        circuit,
        candidate,
        model: ModelBuilder::default(),
        entities: FxHashMap::default(),
    };
    extractor.name_entities(domains);
    // A constant with opaque arguments has a symbol for each shape, and one table for them all.
    let mut tables: FxHashMap<&SmolStr, (usize, Vec<Entity>)> = FxHashMap::default();
    for (index, symbol) in circuit.symbols.iter().enumerate() {
        let id = SymbolId(index as u32);
        match symbol.result {
            None if symbol.shapes.is_empty() => extractor
                .model
                .truth(&symbol.name, candidate.holds(id, Elements::new())),
            Some(sort) if symbol.shapes.is_empty() => {
                let entity = extractor.entity(candidate.result(id, Elements::new(), sort), sort);
                extractor.model.individual(&symbol.name, entity);
            }
            result => {
                let arity = symbol.shapes.len() + usize::from(result.is_some());
                let (_, cells) = tables.entry(&symbol.name).or_insert((arity, Vec::new()));
                extractor.add_rows(id, symbol, cells, meter)?;
            }
        }
    }
    for (name, (arity, cells)) in tables {
        extractor.model.relation(name, arity, cells);
    }
    Ok(extractor.model.finish())
}

struct Extractor<'a> {
    circuit: &'a Circuit,
    candidate: &'a Candidate,
    model: ModelBuilder,
    /// The entity of each element that is not a number.
    entities: FxHashMap<Element, Entity>,
}

impl Extractor<'_> {
    /// An element is called after a constant that denotes it, or else after its type: `e1`, `v2`.
    fn name_entities(&mut self, domains: &[Vec<TermId>]) {
        for (index, symbol) in self.circuit.symbols.iter().enumerate() {
            let is_plain = symbol.name.starts_with(char::is_alphabetic);
            if let Some(sort) = symbol
                .result
                .filter(|sort| *sort != SortId::NUMBER && symbol.shapes.is_empty() && is_plain)
            {
                let element = self
                    .candidate
                    .result(SymbolId(index as u32), Elements::new(), sort);
                self.entities
                    .entry(element)
                    .or_insert_with(|| self.model.entity(&symbol.name));
            }
        }
        for (ty, domain) in self.circuit.sorts.iter().zip(domains).skip(1) {
            let sort = ty.base_name().unwrap_or_default();
            let mut names = (1..).map(|number| format_smolstr!("{sort}{number}"));
            for term in domain {
                let entity = *self
                    .entities
                    .entry(self.candidate.element(*term))
                    .or_insert_with(|| {
                        let name = names.find(|name| !self.model.has_entity(name));
                        self.model.entity(&name.unwrap_or_default())
                    });
                self.model.classify(entity, sort);
            }
        }
    }

    fn entity(&mut self, element: Element, sort: SortId) -> Entity {
        if sort != SortId::NUMBER {
            return self.entities[&element];
        }
        let entity = self.model.entity(&element.to_string());
        self.model.classify(entity, "int");
        entity
    }

    fn add_rows(
        &mut self,
        id: SymbolId,
        symbol: &Symbol,
        cells: &mut Vec<Entity>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let candidate = self.candidate;
        let rows: Vec<Elements> = match symbol.result {
            None => {
                let table = candidate.tables[id.0 as usize].iter();
                table
                    .map(|row| row.iter().map(|term| candidate.element(*term)).collect())
                    .collect()
            }
            Some(_) => self.all_tuples(&symbol.arguments, meter)?,
        };
        if rows.is_empty() {
            return Ok(());
        }
        let texts: Vec<Option<ShapeText>> = symbol
            .shapes
            .iter()
            .map(|shape| shape.as_ref().map(Shape::text))
            .collect();
        for row in rows {
            let entities: Vec<Entity> = row
                .iter()
                .zip(&symbol.arguments)
                .map(|(element, sort)| self.entity(*element, *sort))
                .collect();
            let mut entities = entities.into_iter();
            for text in &texts {
                let Some(text) = text else {
                    cells.extend(entities.next());
                    continue;
                };
                let holes = entities.by_ref().take(text.hole_count());
                let name = text.with_entities(holes.map(|entity| self.model.name(entity)));
                cells.push(self.model.entity(&name));
            }
            if let Some(sort) = symbol.result {
                cells.push(self.entity(candidate.result(id, row, sort), sort));
            }
        }
        Ok(())
    }

    fn all_tuples(&self, sorts: &[SortId], meter: &mut Meter) -> Result<Vec<Elements>, Limit> {
        let mut tuples = vec![Elements::new()];
        for sort in sorts {
            let domain = self.candidate.domain(*sort);
            meter.spend(20 * tuples.len() * domain.len())?;
            meter.borrow(64 * tuples.len() * domain.len())?;
            let extended =
                |tuple: &Elements, element| tuple.iter().copied().chain([element]).collect();
            tuples = (tuples.iter())
                .flat_map(|tuple| {
                    domain
                        .iter()
                        .map(|term| extended(tuple, self.candidate.element(*term)))
                })
                .collect();
        }
        Ok(tuples)
    }
}
