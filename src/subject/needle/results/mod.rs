//! All of the needle's results, and which requests they take.

pub(crate) mod chains;
pub(crate) mod comparison;
pub(crate) mod history;
pub(crate) mod live;
pub(crate) mod outline;
pub(crate) mod own;
pub(crate) mod sampled;

use std::sync::Arc;

use physics::study::Findings;
use serde::{Deserialize, Serialize};

use crate::subject::needle::{
    Comparison, ComparisonRequest, CurveRequest, History, HistoryRequest, LivePlots, NeedleRequest,
    OwnFaces, OwnNeedle, OwnNeedleRequest, PinRequest, SampledNeedle, StudyRequest,
};
use crate::subject::{Need, Options, Supply, Wanted};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct NeedleResults {
    /// The needle of the settings. In the window it may be an iterate on the way there.
    pub optimum: Option<Arc<SampledNeedle>>,
    pub pinned: Vec<Arc<SampledNeedle>>,
    /// The needle from before the drag of δ that is going on.
    pub before_drag: Option<Arc<SampledNeedle>>,
    pub own: Option<OwnNeedle>,
    pub histories: Vec<History>,
    pub comparison: Comparison,
    pub live: LivePlots,
    pub findings: Option<Arc<Findings>>,
}

impl NeedleResults {
    pub fn find(wanted: &Wanted<'_>, known: Self, supply: &mut impl Supply) -> Self {
        let options = &wanted.options.needle;
        let parameters = *wanted.parameters;
        let mut found = Self { live: known.live.clone(), ..Self::default() };
        for need in wanted.needs {
            match *need {
                Need::Needle => {
                    found.optimum = supply.get(NeedleRequest(parameters), known.optimum.clone());
                }
                Need::Pinned => found.pinned = known.pins(wanted.options, supply),
                Need::OwnNeedle => {
                    let faces = OwnFaces::Parabolas(options.own_shape.parabolas(&parameters));
                    found.own =
                        supply.get(OwnNeedleRequest(OwnNeedle::quick(&parameters), faces), None);
                }
                Need::Histories => {
                    let request =
                        HistoryRequest { parameters, compares: options.compares_optimizers };
                    found.histories =
                        supply.get(request, Some(known.histories.clone())).unwrap_or_default();
                }
                // The window fills in the plots of its last solve, and those are exported as shown.
                Need::LivePlots if found.live.histories.is_empty() => {
                    let live = &mut found.live;
                    let request = HistoryRequest { parameters, compares: false };
                    live.histories = supply.get(request, None).unwrap_or_default();
                    live.latest = found.optimum.as_ref().and_then(|needle| needle.solution);
                    let request = CurveRequest::new(wanted.options.needle.plotted, &parameters);
                    live.curve = supply.get(request, None).unwrap_or_default();
                }
                Need::Comparison(list) => {
                    let request = ComparisonRequest(list(wanted.options, &parameters));
                    if !request.0.is_empty() {
                        found.comparison =
                            supply.get(request, Some(known.comparison.clone())).unwrap_or_default();
                    }
                }
                Need::Study(study) => {
                    let request = StudyRequest { study, parameters, sweep: options.sweep };
                    found.findings = supply.get(request, known.findings.clone());
                }
                _ => {}
            }
        }
        found
    }

    /// The pinned needles. None is solved again that these results hold already.
    pub fn pins(&self, options: &Options, supply: &mut impl Supply) -> Vec<Arc<SampledNeedle>> {
        let wanted: Vec<_> = options.pinned_needles().map(|pin| pin.parameters).collect();
        if wanted.is_empty() {
            return Vec::new();
        }
        let known = self.pinned.iter().chain(&self.optimum).cloned().collect();
        supply.get(PinRequest(wanted), Some(known)).unwrap_or_default()
    }

    /// The needle that the pictures show: the user's own, if there is one.
    pub fn drawn(&self) -> Option<&SampledNeedle> {
        self.own.as_ref().map(|own| &*own.sampled).or(self.optimum.as_deref())
    }
}
