//! What has come of a study so far.

use base::notation::format;
use serde::{Deserialize, Serialize};

use super::{Plan, Study};
use crate::model::{Element, Needle};
use crate::solve::{Solution, Solved, Status};

/// One solved problem of a plan, or the message of the panic that ended it.
#[derive(Debug, Serialize, Deserialize)]
pub enum Finding {
    InChain(usize, Result<Solution, String>),
    InShowcase(Result<Solved, String>),
}

/// The answers to a plan, so far.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Findings {
    pub plan: Plan,
    /// The solved start of each of the plan's chains.
    pub chains: Vec<Vec<Solution>>,
    pub shapes: Vec<Solved>,
    /// The messages of panics, in a chain or in the showcase.
    panics: Vec<String>,
    lost_shapes: usize,
}

impl Findings {
    pub fn new(plan: Plan) -> Self {
        let chains = vec![Vec::new(); plan.chains.len()];
        Self { plan, chains, shapes: Vec::new(), panics: Vec::new(), lost_shapes: 0 }
    }

    /// The start of `plan`, with those chains that are finished here and have not changed.
    pub fn carried_over(&self, plan: Plan) -> Self {
        let mut findings = Self::new(plan);
        for (index, (cases, solved)) in self.plan.chains.iter().zip(&self.chains).enumerate() {
            if findings.plan.chains.get(index) == Some(cases) && solved.len() == cases.len() {
                findings.chains[index].clone_from(solved);
            }
        }
        findings
    }

    /// The plan, with nothing in the place of each chain that has its points.
    pub fn remaining(&self) -> Plan {
        let mut plan = self.plan.clone();
        let begun =
            plan.chains.iter_mut().zip(&self.chains).filter(|(_, solved)| !solved.is_empty());
        begun.for_each(|(cases, _)| cases.clear());
        plan
    }

    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::InChain(chain, Ok(solution)) => self.chains[chain].push(solution),
            Finding::InShowcase(Ok(solved)) => self.shapes.push(solved),
            Finding::InChain(chain, Err(message)) => {
                let case = &self.plan.chains[chain][self.chains[chain].len()];
                self.chains[chain].push(Solution::panicked(case));
                self.panics.push(message);
            }
            Finding::InShowcase(Err(message)) => {
                self.lost_shapes += 1;
                self.panics.push(message);
            }
        }
    }

    /// The solved points of the chain whose problems are of this kind.
    pub fn chain_of(&self, kind: Needle) -> &[Solution] {
        let is_of_kind = |chain: &&Vec<Solution>| {
            chain.first().is_some_and(|first| first.parameters.needle == kind)
        };
        self.chains.iter().find(is_of_kind).map_or(&[], Vec::as_slice)
    }

    pub fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.chains.iter().flatten()
    }

    pub fn count(&self) -> usize {
        self.chains.iter().map(Vec::len).sum::<usize>() + self.shapes.len() + self.lost_shapes
    }

    pub fn is_complete(&self) -> bool {
        self.count() == self.plan.size()
    }

    /// A sentence on the points whose mesh is too coarse. The convergence study is about those.
    pub fn warning(&self) -> Option<String> {
        let doubtful: Vec<_> = self.solutions().filter(|point| point.is_doubtful()).collect();
        let first = doubtful.first().filter(|_| self.plan.study != Study::Convergence)?;
        let errors = doubtful.iter().filter_map(|point| Some(point.error?.largest()));
        let fault = errors.reduce(f64::max).map_or("artefacts of it".to_owned(), |worst| {
            format!("off by up to {}", format::percent(worst))
        });
        Some(format!(
            "The mesh is too coarse for {} of {} points, which may be {fault}. Raise the level{}.",
            doubtful.len(),
            self.solutions().count(),
            if first.parameters.element == Element::Triangles { ", or use cubics" } else { "" },
        ))
    }

    /// A sentence on the solves that gave no answer at all.
    pub fn failure(&self) -> Option<String> {
        if let Some(first) = self.panics.first() {
            return Some(format!(
                "An internal error stopped {} of the solves ({first}).",
                self.panics.len()
            ));
        }
        let stalled = self.solutions().filter(|point| point.status == Status::Stalled).count();
        let count = self.solutions().count();
        (stalled > 0).then(|| format!("The optimiser stalled at {stalled} of {count} points."))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Parameters;
    use crate::study::Sweep;

    #[test]
    fn a_panic_keeps_its_place_and_its_message() {
        let sweep = Sweep { points: Some(2), ..Sweep::default() };
        let mut findings =
            Findings::new(Plan::new(Study::Delta, &Parameters::default(), &sweep).unwrap());
        (0..2).for_each(|_| findings.add(Finding::InChain(0, Err("asked to".to_owned()))));
        (0..3).for_each(|_| findings.add(Finding::InShowcase(Err("again".to_owned()))));
        assert!(findings.is_complete() && findings.chains[0][1].parameters.delta == 0.2);
        assert_eq!(
            findings.failure().unwrap(),
            "An internal error stopped 5 of the solves (asked to)."
        );
    }
}
