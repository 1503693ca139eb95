//! The numbers that a lesson can quote.

use serde::{Deserialize, Serialize};

use crate::export::{ExportError, gather};
use crate::figure::{Content, Span};
use crate::model::{Costs, Needle, Strip, TwinInterface, Variant, rotation_angle};
use crate::notation::{Choice, choice, format};
use crate::platform::Watch;
use crate::settings::Settings;
use crate::study::Study;
use crate::study::fit::{Extrapolation, PowerLaw};

choice! {
    /// The label of each is its unit.
    pub(crate) enum Fact {
        Delta = ("delta", ""),
        Theta = ("theta", ""),
        Level = ("level", ""),
        ShearAngle = ("shear-angle", "°"),
        CellArea = ("cell-area", ""),
        AverageShear = ("average-shear", ""),
        Tear = ("tear", " %"),
        TwinRotation = ("twin-rotation", "°"),
        QAngle = ("q-angle", "°"),
        Tilt = ("tilt", "°"),
        NeedleLength = ("needle-length", " H"),
        LengthTimesDelta = ("length-times-delta", " H"),
        TipOffset = ("tip-offset", " H"),
        Energy = ("energy", " GPa·H²"),
        Bending = ("bending", "°"),
        LeftRotation = ("left-rotation", "°"),
        CursorThickness = ("cursor-thickness", " H"),
        CursorRotation = ("cursor-rotation", "°"),
        CursorTurn = ("cursor-turn", "°"),
        CursorLaw = ("cursor-law", "°"),
        LeftShare = ("left-share", " %"),
        NeedleShare = ("needle-share", " %"),
        LaminateShare = ("laminate-share", " %"),
        Unknowns = ("unknowns", ""),
        EnergyError = ("energy-error", " %"),
        LengthError = ("length-error", " %"),
        OwnLength = ("own-length", " H"),
        Excess = ("excess", " %"),
        Exponent = ("exponent", ""),
        Order = ("order", ""),
        TaperLength = ("taper-length", " H"),
        TaperingVariant = ("tapering-variant", ""),
        FittingTurn = ("fitting-turn", "°"),
        Gap = ("gap", "°"),
        TooTall = ("too-tall", " %"),
        SlopingCost = ("sloping-cost", " GPa·H²"),
        MissedCost = ("missed-cost", " GPa·H²"),
        LawLength = ("law-length", " H"),
        StrainShare = ("strain-share", " %"),
        TotalShare = ("total-share", " %"),
        MeshError = ("mesh-error", " %"),
    }
}

/// One scene with everything computed for it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub settings: Settings,
    pub(super) content: Content,
}

/// The solver's numbers for both scenes of a step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Evidence {
    pub scene: Facts,
    pub then: Facts,
}

impl Facts {
    pub(super) fn gather(
        settings: &Settings,
        mut content: Content,
        watch: &dyn Watch,
    ) -> Result<Self, ExportError> {
        gather(settings, &mut content, watch)?;
        Ok(Self { settings: settings.clone(), content })
    }

    /// The value in the fact's unit, if this scene has one.
    pub fn value(&self, fact: Fact) -> Option<f64> {
        let (parameters, view) = (&self.settings.parameters, &self.settings.view);
        let twinning = parameters.twinning();
        let interface = TwinInterface::new(twinning, view.interface_angle.to_radians());
        let needle = self.content.needle.as_deref().filter(|needle| needle.answers(parameters));
        let solution = needle.and_then(|needle| needle.converged());
        let needle = solution.and(needle);
        let cursor = || Some(needle?.cut(view.cursor.along));
        let findings =
            |study| self.content.findings.as_ref().filter(|found| found.plan.study == study);
        let strip = Strip::new(twinning, view.strip_share);
        let law = parameters.with_needle(Needle::Paper);
        let costs = || Costs::of_needle(&law, view.own_shape.parabolas(&law).length);
        let shares = || self.content.exhibits.shares(view.kind, &view.units).pop();
        let value = match fact {
            Fact::TaperLength => solution?.measures.taper_length?,
            Fact::TaperingVariant => f64::from(1 + solution?.needle.blueprint().variant as u8),
            Fact::FittingTurn => strip.turn.to_degrees().abs(),
            Fact::Gap => (strip.turn * (1.0 - view.strip_turn)).to_degrees().abs(),
            Fact::TooTall => 100.0 * strip.excess,
            Fact::SlopingCost => costs().sloping_faces,
            Fact::MissedCost => costs().missed_period,
            Fact::LawLength => Costs::best_length(&law),
            Fact::StrainShare => 100.0 * shares()?.0,
            Fact::TotalShare => 100.0 * (shares()?.0 + shares()?.1),
            Fact::MeshError => 100.0 * (shares()?.0 - 1.0),
            Fact::Delta => parameters.delta,
            Fact::Theta => parameters.theta,
            Fact::Level => parameters.level.into(),
            Fact::ShearAngle => parameters.delta.atan().to_degrees(),
            Fact::CellArea => twinning.stretch(Variant::One).determinant(),
            Fact::AverageShear => twinning.average().m12,
            Fact::Tear => 100.0 * interface.mismatch.abs(),
            Fact::TwinRotation => {
                let turn = interface.gradients[1] * twinning.stretch(Variant::Two).try_inverse()?;
                rotation_angle(&turn).to_degrees().abs()
            }
            Fact::QAngle => twinning.left_rotation().to_degrees(),
            Fact::Tilt => twinning.tilt().to_degrees(),
            Fact::NeedleLength => solution?.length(),
            Fact::LengthTimesDelta => solution?.length() * parameters.delta,
            Fact::TipOffset => solution?.shape.tip_offset,
            Fact::Energy => solution?.energy,
            Fact::Bending => solution?.bending_degrees,
            Fact::LeftRotation => needle?.cut(-0.9).mean.rotation.to_degrees(),
            Fact::CursorThickness => cursor()?.section.thickness(),
            Fact::CursorRotation => cursor()?.mean.rotation.to_degrees(),
            Fact::CursorTurn => cursor()?.mean.rotation.to_degrees().abs(),
            Fact::CursorLaw => twinning.bending(cursor()?.section.share()).to_degrees(),
            Fact::LeftShare => 100.0 * needle?.energy_share(Span(f64::NEG_INFINITY, 0.0)),
            Fact::NeedleShare => {
                100.0 * needle?.energy_share(Span(0.0, needle?.cell().shaped_length()))
            }
            Fact::LaminateShare => {
                100.0 * needle?.energy_share(Span(needle?.cell().shaped_length(), f64::INFINITY))
            }
            Fact::Unknowns => solution?.unknowns as f64,
            Fact::EnergyError => 100.0 * solution?.error?.energy,
            Fact::LengthError => 100.0 * solution?.length_error()?,
            Fact::OwnLength => view.own_shape.parabolas(parameters).length,
            Fact::Excess => 100.0 * self.content.own.as_ref()?.excess()?,
            Fact::Exponent => PowerLaw::of_length(&findings(Study::Delta)?.chains[0])?.exponent,
            Fact::Order => {
                Extrapolation::new(&findings(Study::Convergence)?.chains[1], |s| s.energy)?.order
            }
        };
        // What a kind of needle lacks is NaN.
        value.is_finite().then_some(value)
    }

    pub fn text(&self, fact: Fact) -> String {
        let unit = fact.label();
        let number = match (self.value(fact), fact) {
            (None, _) => return "(no value here)".to_owned(),
            (Some(value), Fact::Unknowns) => format::count(value as usize),
            (Some(value), Fact::Energy | Fact::SlopingCost | Fact::MissedCost | Fact::Order) => {
                format::significant(value, 3)
            }
            (Some(value), Fact::CursorTurn) => format::fixed(value, 1),
            (Some(value), _) if value.abs() < 1e-6 => "0".to_owned(),
            (Some(value), _) if unit == " %" && value.abs() < 0.01 => "under 0.01".to_owned(),
            (Some(value), _) => format::short(format::rounded(
                value,
                if unit == " %" && value < 100.0 { 2 } else { 3 },
            )),
        };
        format!("{number}{}", unit.replace(' ', "\u{a0}"))
    }
}
