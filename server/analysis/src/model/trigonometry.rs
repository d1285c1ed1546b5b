//! Sine, cosine and tangent. MinGW's use the x87 unit, which near a multiple of a right angle gets
//! only four digits right, so Windows takes them from `libm`.

#[cfg(windows)]
pub(crate) use libm::{cos, sin, tan};

#[cfg(not(windows))]
pub(crate) use self::of_the_system::{cos, sin, tan};

#[cfg(not(windows))]
mod of_the_system {
    pub(crate) fn sin(radians: f64) -> f64 {
        radians.sin()
    }

    pub(crate) fn cos(radians: f64) -> f64 {
        radians.cos()
    }

    pub(crate) fn tan(radians: f64) -> f64 {
        radians.tan()
    }
}
