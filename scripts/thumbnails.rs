//! Writes the gallery's small pictures into `assets`. `scripts/pictures` runs this.

use martensite_needles::probes::{Outcome, thumbnail_sheets};

fn main() -> Outcome {
    for (theme, sheet) in ["light", "dark"].into_iter().zip(thumbnail_sheets()?) {
        std::fs::write(format!("assets/views-{theme}.png"), sheet)?;
    }
    Ok(())
}
