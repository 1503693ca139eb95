//! Solves the paper's needle for three shears: `cargo run --release --example needle`.

use martensite_needles::{ParameterError, Parameters, solve};

fn main() -> Result<(), ParameterError> {
    for delta in [0.05, 0.1, 0.2] {
        let solution = solve(&Parameters::default().with(|inputs| inputs.delta = delta)?);
        let status = solution.status;
        let length = solution.shape.needle_length;
        println!("δ = {delta}: {status:?}, and {length:.3} periods long");
    }
    Ok(())
}
