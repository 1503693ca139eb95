//! The cube, the cell that it becomes in one variant, and all variants side by side.

use base::notation::format;
use figure::{Align, Figure, Ink, Panel, Pen, Role, Span, Symbol, Vec2};
use physics::alloy::{Alloy, Family, Mat3, Vec3, barred, edge_indices, raised};

use super::common::{self, Pick};
use super::solid::{self, Camera};
use crate::subject::alloy::{AlloyOptions, Atoms};
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "cells",
    title: "Variants",
    search_words: "unit cell lattice parameters atoms crystal structure correspondence",
    thumbnail: "panels = 2",
    summary: "The cubic austenite, the cell that it becomes in one variant of the martensite, and all variants",
    sentence: |_| "The grey block of austenite becomes the coloured cell. Each way to choose that block in the cube is one variant. Drag to turn them.",
    controls: &[
        Control::ALLOY,
        Control::VARIANT,
        Control::TRANSFORMED,
        Control::CELL,
        Control::SOLIDS,
    ],
    given: common::given_of_lattice,
    draw: |scene| common::with_alloy(scene, |alloy| Some(figure(scene, alloy))),
    ..common::VIEW
};

/// Unless the user sets the exaggeration, the greatest strain is drawn at about this size.
const VISIBLE_STRAIN: f64 = 0.25;

// Limits that keep a huge cell quick to draw.
const MAX_ATOMS: usize = 600;
const MAX_GRID_STEPS: u32 = 90;

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Figure {
    let options = &scene.options.alloy;
    let camera = Camera::new(options);
    let count = alloy.variant_count();
    let number = usize::from(options.variant).min(count);
    let factor = exaggeration(options, alloy);
    let atoms = atoms(options, alloy);
    let stretch = raised(&alloy.stretch, factor * options.transformed);
    let strain = if factor == 1.0 {
        "true strain".to_owned()
    } else {
        format!("strain\u{a0}×{}", format::short(factor))
    };
    let turn = alloy.variants[number - 1];
    let before = turn * alloy.edges().unwrap_or_else(Mat3::identity);
    let gradient = turn * stretch * turn.transpose();

    let longest = raised(&alloy.stretch, factor)
        .column_iter()
        .map(|column| column.norm())
        .fold(1.0, f64::max);
    let cubes = cubes(&before);
    let reach = cubes.iter().flatten().map(Vec3::norm).fold(0.0, f64::max);
    let radius = 0.94 * reach.max(longest * solid::diameter(&before) / 2.0);

    let vectors = ["a", "b", "c"]
        .into_iter()
        .zip(before.column_iter())
        .map(|(name, edge)| format!("{name}\u{a0}=\u{a0}{}", edge_indices(&edge.into())));
    let mut austenite = Camera::panel(
        barred(&format!("Austenite: {}", vectors.collect::<Vec<_>>().join(", "))),
        radius,
    );
    austenite.about = "the block of austenite that becomes the martensite's cell";
    austenite.add("cubes", camera.edges(&cubes, Pen::new(Ink::Muted, 0.5))).named("cubes");
    draw_cell(&mut austenite, &camera, &before, &Mat3::identity(), Ink::Grey, atoms);
    let diagonals =
        face_diagonals(&cubes, &before).map(|ends| Vec::from(ends.map(|end| camera.project(&end))));
    let diagonals: Vec<_> = diagonals.collect();
    if !diagonals.is_empty() {
        austenite
            .lines("diagonals", diagonals, Pen::dashed(Ink::Series(0), 1.6))
            .named("face diagonals");
    }

    let mut martensite =
        Camera::panel(format!("Martensite: variant {number} of {count}, {strain}"), radius);
    martensite.about = "that cell in one variant";
    draw_cell(&mut martensite, &camera, &before, &gradient, Ink::numbered(number), atoms);
    let edges = camera
        .visible_edges(&solid::cell(&before, Vec3::zeros()), Pen::dashed(Ink::Highlight, 1.1));
    martensite.add("before", edges).named("as austenite");

    let title = format!("One cube in each variant, {strain}");
    let all = gallery(scene, alloy, &stretch, title, number);
    let figure = if scene.format.is_narrow {
        austenite.aspect = 0.8;
        martensite.aspect = 0.8;
        Figure::stack(vec![austenite, martensite, all])
    } else {
        Figure::side_by_side([(1.0, vec![austenite]), (1.0, vec![martensite]), (0.55, vec![all])])
    };
    let remark = match atoms {
        Atoms::Auto | Atoms::None => "",
        Atoms::Body => {
            "The austenite is body-centred cubic. The atoms also shift a little within the cell, which is not drawn."
        }
        Atoms::Faces => {
            "The austenite is face-centred cubic. The atoms also shift a little within the cell, which is not drawn."
        }
        Atoms::Doubled => {
            "The austenite's cube holds eight body-centred cells. The atoms also shift a little within the cell, which is not drawn."
        }
    };
    Figure { remark, ..figure }
}

pub(crate) fn exaggeration(options: &AlloyOptions, alloy: &Alloy) -> f64 {
    let greatest = alloy.stretches().iter().map(|stretch| stretch.ln().abs()).fold(0.0, f64::max);
    // Beyond a factor of e, a cell could no longer be recognised.
    options
        .exaggeration
        .unwrap_or((VISIBLE_STRAIN / greatest).round().min(20.0))
        .min((1.0 / greatest).floor())
        .max(1.0)
}

/// The structure whose atoms are drawn. Unless the user has chosen one, the size of the cube tells it.
fn atoms(options: &AlloyOptions, alloy: &Alloy) -> Atoms {
    let (parent, _) = options.lattice.parameters();
    match (options.atoms, alloy.correspondence.map(|found| found.family)) {
        (Atoms::Auto, None) => Atoms::None,
        (Atoms::Auto, Some(family)) => match parent.length {
            5.0.. => Atoms::Doubled,
            3.5.. if family != Some(Family::Burgers) => Atoms::Faces,
            _ => Atoms::Body,
        },
        (given, _) => given,
    }
}

/// The cubes that hold a cell, from its centre.
fn cubes(edges: &Mat3) -> Vec<solid::Facet> {
    let [least, most] =
        [f64::min, f64::max].map(|end| edges.map(|part| end(part, 0.0)).column_sum());
    let centres = grid(least.map(f64::floor), most.map(f64::ceil).add_scalar(-1.0))
        .map(|cube| cube.add_scalar(0.5) - edges.column_sum() / 2.0);
    // A long-period cell would be lost among its cubes.
    centres
        .filter(|centre| (edges.try_inverse().unwrap_or_default() * centre).amax() < 0.76)
        .flat_map(|centre| solid::cell(&Mat3::identity(), centre))
        .collect()
}

/// The diagonals of the cubes' faces along which the cell has an edge.
fn face_diagonals(cubes: &[solid::Facet], edges: &Mat3) -> impl Iterator<Item = [Vec3; 2]> {
    let facets = solid::cell(edges, Vec3::zeros());
    let holds_an_edge = move |&[from, to]: &[Vec3; 2]| {
        let is_on_diagonal = |corner: &Vec3| {
            (corner - from).norm() + (to - corner).norm() < (to - from).norm() + 1e-9
        };
        facets.iter().any(|facet| {
            (0..4).any(|k| is_on_diagonal(&facet[k]) && is_on_diagonal(&facet[(k + 1) % 4]))
        })
    };
    cubes.iter().flat_map(|face| [[face[0], face[2]], [face[1], face[3]]]).filter(holds_an_edge)
}

/// The points from one corner to another, in steps of 1.
fn grid(from: Vec3, to: Vec3) -> impl Iterator<Item = Vec3> {
    let steps = move |axis: usize| {
        (0..=((to[axis] - from[axis]) as u32).min(MAX_GRID_STEPS)).map(f64::from)
    };
    steps(0).flat_map(move |x| {
        steps(1).flat_map(move |y| steps(2).map(move |z| from + Vec3::new(x, y, z)))
    })
}

/// The atoms in a cell and on its faces, from its centre. Each comes with whether it is of the second kind of site.
fn sites(edges: &Mat3, atoms: Atoms) -> Vec<(Vec3, bool)> {
    let per_edge = match atoms {
        Atoms::Auto | Atoms::None => return Vec::new(),
        Atoms::Body | Atoms::Faces => 2.0,
        Atoms::Doubled => 4.0,
    };
    let [from, to] = [f64::min, f64::max]
        .map(|end| (per_edge * edges.map(|part| end(part, 0.0)).column_sum()).map(f64::round));
    let inverse = edges.try_inverse().unwrap_or_default();
    let centre = edges.column_sum() / 2.0;
    // A face's centre lies an odd number of steps along two axes, and a body's along all three.
    let odd_steps = if atoms == Atoms::Faces { 2 } else { 3 };
    let site = |steps: Vec3| {
        let odd = steps.iter().filter(|step| *step % 2.0 != 0.0).count();
        let at = steps / per_edge - centre;
        let is_site = odd == 0 || odd == odd_steps;
        (is_site && (inverse * at).amax() < 0.5 + 1e-6).then_some((at, odd == 3))
    };
    grid(from, to).filter_map(site).take(MAX_ATOMS).collect()
}

/// Draws the cell with these edges, deformed by this gradient. It is seen through, so that all atoms show.
fn draw_cell(
    panel: &mut Panel,
    camera: &Camera,
    edges: &Mat3,
    gradient: &Mat3,
    ink: Ink,
    atoms: Atoms,
) {
    let facets = solid::cell(&(gradient * edges), Vec3::zeros());
    camera.fill(panel, &facets, ink);
    let mut sites: Vec<_> =
        sites(edges, atoms).into_iter().map(|(at, is_second)| (gradient * at, is_second)).collect();
    if !sites.is_empty() {
        panel.add("edges", camera.edges(&facets, Pen::new(Ink::MeshLine, 0.6)));
    }
    panel.add("edges", camera.visible_edges(&facets, Pen::new(Ink::OnFill, 1.3)));
    sites.sort_by(|(a, _), (b, _)| camera.nearness(a).total_cmp(&camera.nearness(b)));
    let symbol = if sites.len() > 40 { Symbol::Dot } else { Symbol::Handle };
    for (at, is_second) in sites {
        let (ink, name) = if is_second {
            (Ink::Series(1), "atom on another kind of site")
        } else {
            (Ink::Steel, "atom")
        };
        panel.points("atoms", vec![camera.project(&at)], ink, symbol).named(name);
    }
    // The names stand on the three edges at the nearest corner.
    let halves = [0, 1, 2]
        .map(|k| gradient * edges.column(k) / 2.0)
        .map(|half| camera.nearness(&half).signum() * half);
    for (name, half) in ["a", "b", "c"].into_iter().zip(halves) {
        let at = camera.project(&(halves.iter().sum::<Vec3>() - 0.7 * half));
        panel.label("labels", at, name, Align::Middle, 0.0);
    }
}

/// All variants side by side. `stretch` is that of the first variant, as it is drawn.
fn gallery(
    scene: &Scene<'_>,
    alloy: &Alloy,
    stretch: &Mat3,
    title: String,
    chosen: usize,
) -> Panel {
    const PITCH: f64 = 2.2;
    let camera = Camera::new(&scene.options.alloy);
    let count = alloy.variant_count();
    let columns = if scene.format.is_narrow {
        if count == 6 { 3 } else { count.min(4) }
    } else {
        match count {
            24 => 3,
            6.. => 2,
            _ => 1,
        }
    };
    let [across, down] = [columns, count.div_ceil(columns)].map(|places| PITCH * places as f64);
    let mut panel = Panel {
        role: Role::Solid,
        about: "a cube of austenite in each variant",
        ..Panel::sketch(title, Span(0.0, across), Span(-down, 0.0))
    };
    panel.fit_aspect(2.2);
    for (index, turn) in alloy.variants.iter().enumerate() {
        let centre =
            PITCH * Vec2::new((index % columns) as f64 + 0.5, -((index / columns) as f64) - 0.5);
        let facets = solid::cell(&(turn * stretch * turn.transpose()), camera.behind(centre));
        camera.fill(&mut panel, &facets, Ink::numbered(index + 1));
        let is_chosen = index + 1 == chosen && scene.format.is_on_screen;
        let pen =
            if is_chosen { Pen::new(Ink::Highlight, 1.8) } else { Pen::new(Ink::OnFill, 0.8) };
        panel.add("edges", camera.visible_edges(&facets, pen));
        let corner = centre + 0.4 * PITCH * Vec2::new(-1.0, 0.9);
        panel.label("labels", corner, (index + 1).to_string(), Align::Middle, 0.0);
        panel.targets.push(Pick::Variant(index + 1).at(centre));
    }
    Panel { is_tiled: true, ..panel }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_cell_with_edges_along_face_diagonals_shows_them() {
        for (name, count) in [("fe7pd3", 0), ("ni-ti", 8), ("cu-al-ni", 8)] {
            let edges = Alloy::preset(name).unwrap().edges().unwrap();
            assert_eq!(face_diagonals(&cubes(&edges), &edges).count(), count, "{name}");
        }
    }
}
