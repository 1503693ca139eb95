//! Lists the habit planes of one variant of Ni-Ti: `cargo run --release --example alloy`.

use martensite_needles::{Alloy, AlloyError};

fn main() -> Result<(), AlloyError> {
    let alloy = Alloy::from_lattice(3.015, [2.889, 4.120, 4.622, 90.0, 96.8, 90.0])?;
    println!("λ₂ = {:.4}", alloy.stretches()[1]);
    for warning in alloy.warnings() {
        eprintln!("{warning}");
    }
    for plane in alloy.solutions().iter().filter(|plane| plane.variants[0] == 1) {
        println!("twin {}, θ = {:.4}: m = {:.4?}", plane.twin, plane.fraction, plane.m);
    }
    Ok(())
}
