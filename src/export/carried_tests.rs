//! A figure and a link hold just the settings that their view uses.

use std::collections::HashMap;
use std::sync::Arc;

use base::notation::Choice;
use figure::Mark;
use physics::study::Study;

use super::page::describe;
use crate::settings::{Carrier, FormatVersion, KEYS, Key, Salvaged, Settings, read_link};
use crate::subject::needle::SampledNeedle;
use crate::subject::{KeyGroup, Results, Subject, View};
use crate::testing::{MARKED_EXAMPLE, recomputed};

/// For each key, a value that no case below has. A slider that is not listed goes to a third of its range.
const SAMPLES: &str = "delta 0.13|theta 0.31|needle free|fork-length 5|element triangles|level 3|diagonal up
    |model linear|optimizer cg|cell-length 19|left-length 3|needle-length 5|material alloy|c11 250|c12 120|c44 70
    |period 3 µm|twin-energy 13|real-units false|colour rotation|vertical-scale 2|mesh true|labels false|lattice true
    |x-range 0 to 1|y-range 0 to 1|colour-range 0 to 0.1|compare true|plot-against theta|map-quantity energy
    |interface-angle 70|psi-stage 1|cursor-along 0.7|cursor-across 0.4|shape-length 0.8|earlier-length 1.2
    |shape-offset 0.3|shape-top 0.2|shape-bottom 0.2|strip-share 0.3|strip-turn 0.5|specimen grain
    |seed 5|friction 0.04|fineness 0.3|programme -0.8 0 80|temperature -0.5|load 0.4|grip 0.5|at-step 50
    |pinned-runs seed=9|alloy cu-zn-al|alloy-name Secret|parent 3.02|cell 2.9 4.11 4.63 97|stretch 1.03 1.03 0.94
    |correspondence 1 0 0; 0 1 -1; 0 1 1|twin 4|habit 2|solution 2|variant 2|plate-theta 0.4|azimuth 60|elevation 50
    |atoms fcc|exaggeration 5|transformed 0.5|surface 1 1 2|table library|columns a = a (Å)|alloy-c11 190|alloy-c12 140
    |alloy-c44 50|shaping 0.5|layer-length 3 µm|zoom 0.6|varied c|direction 1 1 1|loading compression|strain-of variant
    |ms 22|mf 3|as 37|af 55|latent-heat 100|density 6|measured-slope 7|measured-strain 4|measured-modulus 50
    |orienting-stress 30|detwinning-stress 33|test-temperature 66|test-stress 44|loop-temperatures 30; 60
    |load-path 60 0; 60 300|cycle-progress 0.3|picture example|page 1|picture-id none|pixel-size 7 nm|black 0.3|white 0.6
    |invert true|lines 90 257 681 174|masks 300 200 20|tips 82 217; 90 257|toward 600 100|fit none|outlines sliders
    |panels 1|titles Mine|hide axes|point here at 0.5 0.5|ghost true|why true|turns true|from 0.11|to 0.22|points 3
    |theta-from 0.3|theta-to 0.6|size slide|dpi 100|font-size 9|background transparent|markers false|footer false
    |journal true|duration 3|title Mine|view needle";

fn sample(key: &Key) -> String {
    let mut pairs = SAMPLES.split('|').filter_map(|pair| pair.trim().split_once(' '));
    if let Some((_, text)) = pairs.find(|(name, _)| *name == key.name) {
        return text.to_owned();
    }
    let limits = key.limits().unwrap_or_else(|| panic!("{key:?} has no sample"));
    limits.text(limits.min + (limits.max - limits.min) / 3.0)
}

/// The settings with the key's sample. `None` if the view refuses that value, or if the key has it
/// already.
fn with_sample(settings: &Settings, key: &'static Key) -> Option<Settings> {
    let mut draft = settings.draft();
    key.set(&mut draft, &sample(key)).ok()?;
    draft.finish().ok().filter(|changed| changed.text(key) != settings.text(key))
}

fn drawn(settings: &Settings, known: &Results, needles: &mut Needles) -> Option<(String, Results)> {
    let problem = format!("{:?}", settings.parameters);
    let mut known = known.clone();
    known.needle.optimum = needles.get(&problem).cloned();
    let results = recomputed(settings, &known).ok()?;
    needles.extend(results.needle.optimum.clone().map(|needle| (problem, needle)));
    let mut figure = describe(settings, &results);
    // A picture's pixels would take long to print, and are the same throughout.
    let mut tones = Vec::new();
    for panel in figure.panels_mut() {
        panel.layers.retain(|layer| match layer.mark {
            Mark::Photo(_, tone) => {
                tones.push(tone);
                false
            }
            _ => true,
        });
    }
    let text = format!("{figure:?}{tones:?}");
    Some((text, results))
}

fn cases(view: View) -> Vec<Settings> {
    let cases: &[&str] = match view.subject() {
        Subject::Needle => {
            &["", "material = alloy\nperiod = 1 µm\ncolour = stress\npinned.delta = 0.2"]
        }
        Subject::Transform => &[
            "programme = -1 0 100",
            "specimen = plate\nprogramme = -1 0 100",
            "specimen = interface\nprogramme = -1 0 100",
        ],
        Subject::Alloy => &["", "journal = true"],
        Subject::Micrograph => &[MARKED_EXAMPLE],
    };
    let range = if view.study() == Some(Study::Convergence) { "to = 3" } else { "points = 2" };
    let text = |case| format!("view = {}\nlevel = 2\nfineness = 0.25\n{range}\n{case}", view.name);
    cases.iter().filter_map(|case| Settings::from_toml(&text(case)).ok()).collect()
}

/// Whether a figure carries the key. An alloy's constant is written as the common one, where the two
/// are equal.
fn is_written(key: &Key, settings: &Settings) -> bool {
    let is_shared = key.name.starts_with("alloy-c") && settings.options.has_alloy_needle();
    let name = if is_shared && settings.view.subject() != Subject::Alloy {
        &key.name["alloy-".len()..]
    } else {
        key.name
    };
    let start = format!("{} = ", name.replace('-', "_"));
    settings.to_toml_in(Carrier::Figure).lines().any(|line| line.starts_with(&start))
}

/// Whether a key is carried although its sample changes nothing.
fn may_be_idle(key: &Key, view: View) -> bool {
    match key.name {
        // The first two samples are equivalent to `auto`. A twin that is named without θ would set that.
        "correspondence" | "page" | "theta" => true,
        // The ladder has the same three rungs up to level 4, and both optimisers give the same curve.
        "level" => view.name == "ladder",
        "optimizer" => view.name == "plots",
        _ => false,
    }
}

/// Whether a key says how any figure is shown, whether or not this one has what it acts on.
fn is_general(key: &Key) -> bool {
    let names = ["view", "x-range", "y-range", "panels", "titles", "hide", "point"];
    key.group == KeyGroup::Page || names.contains(&key.name)
}

/// The needles that earlier views have solved, by their parameters.
type Needles = HashMap<String, Arc<SampledNeedle>>;

/// Each key that is carried must change the figure. With all the others set at once, the export and
/// the link must still reopen as the same figure.
fn faults_of(view: View, needles: &mut Needles) -> Vec<String> {
    let mut faults = Vec::new();
    let mut effective = Vec::new();
    for base in cases(view) {
        let (figure, results) = drawn(&base, &Results::default(), needles).unwrap();
        let mut crowded = base.clone();
        for &key in KEYS.iter().filter(|key| !is_general(**key)) {
            let Some(changed) = with_sample(&base, key) else { continue };
            if !is_written(key, &changed) {
                if let Some(more) = with_sample(&crowded, key)
                    && !is_written(key, &more)
                {
                    crowded = more;
                }
            } else if !may_be_idle(key, view) && !effective.contains(&key) {
                match drawn(&changed, &results, needles) {
                    Some((other, _)) if other == figure => {
                        faults.push(format!("{view:?} carries {key:?}"));
                    }
                    _ => effective.push(key),
                }
            }
        }
        let exported = Settings::from_toml(&crowded.to_toml_in(Carrier::Figure)).unwrap();
        let mut entries = read_link(&crowded.to_link());
        let Salvaged { settings: linked, faults: refusals, .. } =
            Settings::salvaged(FormatVersion::of_link(&entries), &mut entries);
        assert_eq!(refusals, []);
        for reopened in [exported, linked.over(&crowded, Carrier::Link), crowded] {
            let (other, _) = drawn(&reopened, &results, needles).unwrap();
            if other != figure {
                faults.push(format!("{view:?} differs, from {}", reopened.to_link()));
            }
        }
    }
    faults
}

fn assert_no_faults(views: impl Iterator<Item = View>) {
    let needles = &mut Needles::new();
    assert_eq!(views.flat_map(|view| faults_of(view, needles)).collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn a_view_of_the_needle_carries_the_settings_that_change_its_figure_and_no_others() {
    assert_no_faults(Subject::Needle.views());
}

#[test]
fn any_other_view_carries_the_settings_that_change_its_figure_and_no_others() {
    let others = View::ALL.iter().copied().filter(|view| view.subject() != Subject::Needle);
    assert_no_faults(others);
}
