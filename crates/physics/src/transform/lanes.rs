//! Several numbers that are worked on at once. The compiler turns each operation into one vector
//! instruction, and every lane is rounded just as a single `f32` would be.

use std::ops::{Add, Div, Mul, Sub};

/// As many numbers as the usual vector register holds. No result depends on it.
pub(super) const WIDTH: usize = if cfg!(target_arch = "x86_64") { 8 } else { 4 };

/// The four operations, with this on the right.
pub(super) trait Arithmetic<T>:
    Add<T, Output = Self>
    + Sub<T, Output = Self>
    + Mul<T, Output = Self>
    + Div<T, Output = Self>
    + Sized
{
}

/// The contents of one vector register.
pub(super) trait Vector:
    Copy + Default + Send + Sync + Arithmetic<Self> + Arithmetic<f32>
{
    const WIDTH: usize;

    fn all(value: f32) -> Self;

    fn lanes(&self) -> &[f32];

    fn lanes_mut(&mut self) -> &mut [f32];

    fn zip(self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self;

    // `f32::max` would also test for NaN, which takes three instructions in place of one.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { b } else { a })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if b < a { b } else { a })
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        self.zip(self, |a, _| a.sqrt())
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(target_arch = "x86_64", repr(align(32)))]
pub(super) struct Lanes(pub [f32; WIDTH]);

/// Twice as many, for the registers of AVX-512.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub(super) struct WideLanes(pub [f32; 2 * WIDTH]);

/// The D components of a vector, or the two fields of the phase.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Parts<L, const D: usize>(pub [L; D]);

pub(super) type Pair<L = Lanes> = Parts<L, 2>;

impl<L: Vector, const D: usize> Default for Parts<L, D> {
    #[inline(always)]
    fn default() -> Self {
        Self([L::default(); D])
    }
}

impl<L: Vector, const D: usize> Parts<L, D> {
    /// Each lane but the first takes the value that `other` has in the lane before. It works in place:
    /// a shifted copy would be written in pieces and read whole at once, which stalls the processor.
    #[inline(always)]
    pub fn copy_up(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            own.lanes_mut()[1..].copy_from_slice(&other.lanes()[..L::WIDTH - 1]);
        }
    }

    /// Each lane but the last takes the value that `other` has in the lane after.
    #[inline(always)]
    pub fn copy_down(&mut self, other: &Self) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            own.lanes_mut()[..L::WIDTH - 1].copy_from_slice(&other.lanes()[1..]);
        }
    }

    #[inline(always)]
    pub fn copy_lane(&mut self, other: &Self, lane: usize) {
        for (own, other) in self.0.iter_mut().zip(&other.0) {
            own.lanes_mut()[lane] = other.lanes()[lane];
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> L {
        let mut sum = self.0[0] * other.0[0];
        for part in 1..D {
            sum = sum + self.0[part] * other.0[part];
        }
        sum
    }

    pub fn lane(&self, lane: usize) -> [f32; D] {
        self.0.map(|part| part.lanes()[lane])
    }
}

/// Implements an operator for every type, with its own kind and with one number on the right.
macro_rules! operators {
    ($($name:ident::$method:ident),+) => {$(
        operators!([] $name $method, Lanes, Lanes, |a, b| a.zip(b, f32::$method));
        operators!([] $name $method, Lanes, f32, |a, b| a.$method(Self::all(b)));
        operators!([] $name $method, WideLanes, WideLanes, |a, b| a.zip(b, f32::$method));
        operators!([] $name $method, WideLanes, f32, |a, b| a.$method(Self::all(b)));
        operators!([L: Vector, const D: usize] $name $method, Parts<L, D>, Parts<L, D>, |a, b| {
            let mut result = a;
            for part in 0..D {
                result.0[part] = a.0[part].$method(b.0[part]);
            }
            result
        });
        operators!([L: Vector, const D: usize] $name $method, Parts<L, D>, L, |a, b| a.$method(Parts([b; D])));
        operators!([L: Vector, const D: usize] $name $method, Parts<L, D>, f32, |a, b| a.$method(Parts([L::all(b); D])));
    )+};
    ([$($generics:tt)*] $name:ident $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $result:expr) => {
        impl<$($generics)*> $name<$right> for $left {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $right) -> Self {
                let $a = self;
                $result
            }
        }
    };
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

macro_rules! vectors {
    ($($name:ident: $width:expr),+) => {$(
        impl Arithmetic<Self> for $name {}
        impl Arithmetic<f32> for $name {}

        impl Vector for $name {
            const WIDTH: usize = $width;

            #[inline(always)]
            fn all(value: f32) -> Self {
                Self([value; $width])
            }

            #[inline(always)]
            fn lanes(&self) -> &[f32] {
                &self.0
            }

            #[inline(always)]
            fn lanes_mut(&mut self) -> &mut [f32] {
                &mut self.0
            }

            #[inline(always)]
            fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
                for lane in 0..$width {
                    self.0[lane] = combine(self.0[lane], other.0[lane]);
                }
                self
            }
        }
    )+};
}

vectors!(Lanes: WIDTH, WideLanes: 2 * WIDTH);

/// Belongs in every loop over vectors. Without it the compiler vectorises across the loop's turns
/// as well, and the shuffles that this takes make a step six times slower.
#[inline(always)]
pub(super) fn one_vector_at_a_time() {
    std::hint::black_box(());
}
