//! Shows shape memory in a bar: `cargo run --release --example crystal`.

use martensite_needles::{Crystal, Leg, Setup, Specimen, TransformError};

fn main() -> Result<(), TransformError> {
    let mut bar = Crystal::new(&Setup::new(Specimen::Bar))?;
    for (name, temperature, load) in
        [("cooled", -1.0, 0.0), ("pulled", -1.0, 0.3), ("let go", -1.0, 0.0), ("warmed", 1.0, 0.0)]
    {
        bar.advance(Leg { temperature, load, steps: 12_000 })?;
        let readings = bar.readings();
        let martensite = 100.0 * readings.martensite;
        let strain = 100.0 * readings.strain;
        println!("{name}: {martensite:.0} % martensite, and {strain:.1} % strain");
    }
    Ok(())
}
