//! What has come of a study so far.

use base::notation::format;
use serde::{Deserialize, Serialize};

use super::{Plan, Study};
use crate::model::{Element, Needle};
use crate::solve::{Solution, Solved, Status};

/// What has come of one problem of a plan.
#[derive(Debug, Serialize, Deserialize)]
pub enum Finding {
    InChain(usize, Solution),
    InShowcase(Solved),
    /// A solve that panicked. A problem of the showcase has no `chain`.
    Panic {
        chain: Option<usize>,
        message: String,
    },
}

/// Why some solves of a study gave no answer at all.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StudyError {
    #[error("An internal error stopped {count} of the solves ({first_message}).")]
    Panicked { count: usize, first_message: String },
    #[error("The optimiser stalled at {count} of {points} points.")]
    Stalled { count: usize, points: usize },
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

    /// The start of `plan`, with those chains that are finished here and have not changed. One in
    /// which a solve panicked is left to be solved again.
    pub fn carried_over(&self, plan: Plan) -> Self {
        let mut findings = Self::new(plan);
        for (index, (cases, solved)) in self.plan.chains.iter().zip(&self.chains).enumerate() {
            let is_finished = solved.len() == cases.len()
                && solved.iter().all(|point| point.status != Status::Panicked);
            if is_finished && findings.plan.chains.get(index) == Some(cases) {
                findings.chains[index].clone_from(solved);
            }
        }
        findings
    }

    /// The plan, with nothing in the place of each chain that has its points.
    pub fn remaining(&self) -> Plan {
        let mut plan = self.plan.clone();
        for (cases, solved) in plan.chains.iter_mut().zip(&self.chains) {
            if !solved.is_empty() {
                cases.clear();
            }
        }
        plan
    }

    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::InChain(chain, solution) => self.chains[chain].push(solution),
            Finding::InShowcase(solved) => self.shapes.push(solved),
            Finding::Panic { chain: Some(chain), message } => {
                let case = &self.plan.chains[chain][self.chains[chain].len()];
                self.chains[chain].push(Solution::bare(Status::Panicked, case));
                self.panics.push(message);
            }
            Finding::Panic { chain: None, message } => {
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
        if self.plan.study == Study::Convergence {
            return None;
        }
        let doubtful: Vec<_> = self.solutions().filter(|point| point.is_doubtful()).collect();
        let first = doubtful.first()?;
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

    pub fn failure(&self) -> Option<StudyError> {
        if let Some(first_message) = self.panics.first().cloned() {
            return Some(StudyError::Panicked { count: self.panics.len(), first_message });
        }
        let count = self.solutions().filter(|point| point.status == Status::Stalled).count();
        (count > 0).then(|| StudyError::Stalled { count, points: self.solutions().count() })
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
        let plan = Plan::new(Study::Delta, &Parameters::default(), &sweep).unwrap();
        let mut findings = Findings::new(Plan { showcase: vec![Parameters::default(); 3], ..plan });
        let panic = |chain, message: &str| Finding::Panic { chain, message: message.to_owned() };
        for _ in 0..2 {
            findings.add(panic(Some(0), "asked to"));
        }
        for _ in 0..3 {
            findings.add(panic(None, "again"));
        }
        assert!(findings.is_complete());
        assert_eq!(findings.chains[0][1].parameters.delta, 0.2);
        assert_eq!(
            findings.failure().unwrap().to_string(),
            "An internal error stopped 5 of the solves (asked to)."
        );
        assert_eq!(findings.chains[0][1].status.word(), "internal-error");
        assert_eq!(findings.carried_over(findings.plan.clone()).remaining(), findings.plan);
    }
}
