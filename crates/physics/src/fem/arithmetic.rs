//! Sums of short arrays, which the compiler turns into vector instructions.

use std::ops::{Add, Mul, Sub};

use base::machine::VECTORS_FUSE;
use pulp::Simd;

/// How a product is added to a sum. It is a constant wherever it is used, so it costs no branch.
#[derive(Clone, Copy)]
pub(super) enum Arithmetic {
    Plain,
    /// In one instruction. Where the processor lacks it, this would be a slow library call.
    Fused,
}

impl Arithmetic {
    /// The quickest that comes with the vector instructions `S`.
    #[inline(always)]
    pub fn of<S: Simd>() -> Self {
        if VECTORS_FUSE && !S::IS_SCALAR { Self::Fused } else { Self::Plain }
    }

    /// a·b + c.
    #[inline(always)]
    fn multiply_add(self, a: f64, b: f64, c: f64) -> f64 {
        match self {
            Self::Plain => a * b + c,
            Self::Fused => a.mul_add(b, c),
        }
    }

    /// Adds a·x to `sum`.
    #[inline(always)]
    pub fn add_scaled<const N: usize>(self, sum: &mut [f64; N], a: f64, x: &[f64; N]) {
        for n in 0..N {
            sum[n] = self.multiply_add(a, x[n], sum[n]);
        }
    }

    /// The sum of the products of two arrays' entries. Four partial sums fill one vector register.
    #[inline(always)]
    pub fn dot<const N: usize>(self, x: &[f64; N], y: &[f64; N]) -> f64 {
        let mut sums = [0.0; 4];
        for n in 0..N {
            sums[n % 4] = self.multiply_add(x[n], y[n], sums[n % 4]);
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    /// a·x + b·y, for the vectors `[x, y]`.
    #[inline(always)]
    pub fn combine<const N: usize>(self, a: f64, b: f64, [x, y]: &[[f64; N]; 2]) -> [f64; N] {
        let mut sum = [0.0; N];
        for n in 0..N {
            sum[n] = self.multiply_add(a, x[n], b * y[n]);
        }
        sum
    }

    /// Adds a·x + b·y to `sum`.
    #[inline(always)]
    pub fn add_combined<const N: usize>(
        self,
        sum: &mut [f64; N],
        a: f64,
        b: f64,
        [x, y]: &[[f64; N]; 2],
    ) {
        for n in 0..N {
            sum[n] = self.multiply_add(a, x[n], self.multiply_add(b, y[n], sum[n]));
        }
    }
}

/// So many numbers fill one 256-bit vector register.
pub(super) const BATCH: usize = 4;

/// A batch of numbers that go through the same formula.
#[derive(Clone, Copy, Default)]
pub(super) struct Lanes(pub [f64; BATCH]);

impl Lanes {
    #[inline(always)]
    fn zip_map(self, Self(other): Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let mut lanes = self.0;
        for n in 0..BATCH {
            lanes[n] = operation(lanes[n], other[n]);
        }
        Self(lanes)
    }
}

impl Add for Lanes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip_map(other, f64::add)
    }
}

impl Sub for Lanes {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip_map(other, f64::sub)
    }
}

impl Mul for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip_map(other, f64::mul)
    }
}

impl Mul<f64> for Lanes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        self * Self([factor; BATCH])
    }
}
