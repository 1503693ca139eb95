//! The noise of a camera, as a tile to lay over a picture.

/// The side of the tile, in pixels and also in points.
pub const GRAIN_SIDE: usize = 128;

/// The grey and the opacity of each pixel of the tile, row by row. Each is black or white, and on a
/// middle grey they make a noise of about 4 % of white.
pub fn grain() -> Vec<[u8; 2]> {
    let mut random = fastrand::Rng::with_seed(1);
    let pixel = |_| {
        // The sum of three even numbers is nearly normal.
        let noise = (0..3).map(|_| random.i32(-20..=20)).sum::<i32>();
        [if noise < 0 { 0 } else { u8::MAX }, noise.unsigned_abs() as u8]
    };
    (0..GRAIN_SIDE * GRAIN_SIDE).map(pixel).collect()
}
