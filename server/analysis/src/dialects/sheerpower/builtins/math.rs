use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, Signed, ToPrimitive, Zero};
use num_integer::Integer;

use super::{GIVES_INTEGER, GIVES_REAL, GIVES_STRING, N, require, spreads};
use crate::dialects::sheerpower::numbers::{
    self, Exact, FIXED_POINT, MAX_PLACES, PLACES, count, count_or, exact, nearest, number,
    quotient, real, shifted, to_places, unrounded, whole,
};
use crate::dialects::sheerpower::operands::{small, stored};
use crate::model::Spread::Unchanged;
use crate::model::*;

const fn function(signature: &'static str, help: &'static str, evaluate: Evaluate) -> Builtin {
    builtin(signature, &[N], GIVES_REAL, help).computes(evaluate)
}

#[rustfmt::skip]
pub(super) const FUNCTIONS: &[Builtin] = &[
    function("abs(x)", "The size of x, without its sign.", |it| exactly(it, |x| x.abs())).spreads(spreads::SIZE),
    function("sgn(x)", "-1, 0 or 1, by the sign of x.", |it| exactly(it, |x| x.signum())).spreads(spreads::SIGN),
    function("ceil(x)", "The least whole number not below x.", |it| exactly(it, |x| x.ceil())).spreads(Unchanged),
    function("floor(x)", "The greatest whole number not above x.", |it| exactly(it, |x| x.floor())).spreads(Unchanged),
    function("int(x)", "The whole part of x.", whole_part).spreads(Unchanged),
    function("ip(x)", "x without its fraction.", |it| exactly(it, |x| x.trunc())).spreads(Unchanged),
    function("fp(x)", "The fraction of x.", |it| exactly(it, |x| x.fract())),
    function("real(x)", "x as a real.", |it| exactly(it, |x| x)).spreads(Unchanged),
    builtin("integer(x)", &[N], GIVES_INTEGER, "x rounded to an integer, halves away from zero.")
        .computes(|it| numbers::integer(nearest(it.value(0)?)?)).spreads(Unchanged),
    function("round(x[, places])", "x rounded, halves away from zero.", |it| at_places(it, Exact::round)),
    function("truncate(x, places)", "x cut off after so many places.", |it| at_places(it, Exact::trunc)),
    function("min(x[, y])", "The lesser of two numbers.", |it| of_two(it, |x, y| Ok(x.min(y)))).spreads(spreads::LESSER),
    function("max(x[, y])", "The greater of two numbers.", |it| of_two(it, |x, y| Ok(x.max(y)))).spreads(spreads::GREATER),
    function("clamp(x, low, high)", "x, kept between two bounds.", clamp),
    function("gcd(x, y)", "The greatest common divisor.", |it| of_wholes(it, Integer::gcd)),
    function("lcm(x, y)", "The least common multiple.", |it| of_wholes(it, Integer::lcm)),
    function("mod(x, y)", "What is left of x after dividing by y, with the sign of y.", modulo).spreads(spreads::REMAINDER),
    function("remainder(x, y)", "What is left of x after dividing by y, with the sign of x.",
        |it| of_two(it, |x, y| Ok(&x - quotient(&x, &y)?.trunc() * y))).spreads(spreads::REMAINDER),
    function("div0(x, y)", "x / y, or 0 if y is 0.", |it| divide_or(it, Ok(0.into()))),
    function("div0inf(x, y)", "x / y, or infinity or NaN if y is 0.", |it| divide_or(it, Err(Stop::Unknown))),
    function("near(x, y, places)", "1 if x and y differ by less than a unit in that place, else 0.", near),

    function("divr(x, y)", "x / y as an exact fraction.",
        |it| numbers::fraction(quotient(&number(it, 0)?, &number(it, 1)?)?)),
    function("decimal(x)", "A fraction rounded to 16 places.", |it| real(&number(it, 0)?)),
    function("numerator(x)", "The top of x in lowest terms.", |it| exactly(it, |x| whole(x.numer().clone()))),
    function("denominator(x)", "The bottom of x in lowest terms.", |it| exactly(it, |x| whole(x.denom().clone()))),
    builtin("fraction$(x)", &[N], GIVES_STRING, "x as `n/d` in lowest terms.").computes(fraction_text),

    function("pi", "The circle constant, to 16 places.", |_| unrounded(&pi())),
    function("eps", "One unit in the 16th place.", |_| unrounded(&shifted(&Exact::one(), -PLACES))),
    function("deg(radians)", "An angle in degrees.", |it| rescaled(it, whole(180), pi())),
    function("rad(degrees)", "An angle in radians.", |it| rescaled(it, pi(), whole(180))),
    function("sqr(x)", "The square root.", square_root),
    function("sqrt(x)", "The square root.", square_root),
    function("exp(x)", "e to the power x.", |it| in_doubles(it, f64::exp)),
    function("log(x)", "The natural logarithm.", |it| of_double(double(it, 0)?.ln())),
    function("log2(x)", "The logarithm to base 2.", |it| of_double(double(it, 0)?.log2())),
    function("log10(x)", "The logarithm to base 10.", |it| of_double(double(it, 0)?.log10())),
    function("sin(radians)", "The sine.", |it| in_doubles(it, trigonometry::sin)),
    function("cos(radians)", "The cosine.", |it| in_doubles(it, trigonometry::cos)),
    function("tan(radians)", "The tangent.", |it| in_doubles(it, trigonometry::tan)),
    function("sec(radians)", "The secant.", |it| reciprocal(it, trigonometry::cos)),
    function("csc(radians)", "The cosecant.", |it| reciprocal(it, trigonometry::sin)),
    function("cot(radians)", "The cotangent.", |it| reciprocal(it, trigonometry::tan)),
    function("asin(x)", "The angle whose sine is x.", |it| in_doubles(it, f64::asin)),
    function("acos(x)", "The angle whose cosine is x.", |it| in_doubles(it, f64::acos)),
    function("atan(x)", "The angle whose tangent is x.", |it| in_doubles(it, f64::atan)),
    function("atn(x)", "The angle whose tangent is x.", |it| in_doubles(it, f64::atan)),
    function("sinh(x)", "The hyperbolic sine.", |it| in_doubles(it, f64::sinh)),
    function("cosh(x)", "The hyperbolic cosine.", |it| in_doubles(it, f64::cosh)),
    function("tanh(x)", "The hyperbolic tangent.", |it| in_doubles(it, f64::tanh)),
    function("angle(x, y)", "The direction of a point from the origin, in radians.", angle),
];

fn pi() -> Exact {
    shifted(&whole(31_415_926_535_897_932_i64), -PLACES)
}

fn exactly(inputs: &Inputs<'_>, function: fn(Exact) -> Exact) -> Outcome {
    stored(inputs, function(number(inputs, 0)?), unrounded)
}

/// The vendor's text says that it drops the fraction, where other BASICs round down, and no output
/// for a negative number is on record.
fn whole_part(inputs: &Inputs<'_>) -> Outcome {
    let x = number(inputs, 0)?;
    unrounded(&numbers::agreed(x.floor(), x.trunc())?)
}

fn modulo(inputs: &Inputs<'_>) -> Outcome {
    match small(inputs, 0).zip(small(inputs, 1)) {
        Some((x, y)) if y != 0 => Ok(x.mod_floor(&y).into()),
        _ => of_two(inputs, |x, y| Ok(&x - quotient(&x, &y)?.floor() * y)),
    }
}

fn of_two(inputs: &Inputs<'_>, function: fn(Exact, Exact) -> Outcome<Exact>) -> Outcome {
    stored(inputs, function(number(inputs, 0)?, number(inputs, 1)?)?, unrounded)
}

fn of_wholes(inputs: &Inputs<'_>, function: fn(&BigInt, &BigInt) -> BigInt) -> Outcome {
    let (x, y) = (number(inputs, 0)?, number(inputs, 1)?);
    require(x.is_integer() && y.is_integer())?;
    unrounded(&whole(function(x.numer(), y.numer())))
}

fn clamp(inputs: &Inputs<'_>) -> Outcome {
    let (low, high) = (number(inputs, 1)?, number(inputs, 2)?);
    require(low <= high)?;
    stored(inputs, number(inputs, 0)?.clamp(low, high), unrounded)
}

fn at_places(inputs: &Inputs<'_>, cut: fn(&Exact) -> Exact) -> Outcome {
    let places = count_or(inputs, 1, 0)?;
    require(places.abs() <= MAX_PLACES)?;
    unrounded(&shifted(&cut(&shifted(&number(inputs, 0)?, places)), -places))
}

fn divide_or(inputs: &Inputs<'_>, for_zero: Outcome) -> Outcome {
    let divisor = number(inputs, 1)?;
    if divisor.is_zero() { for_zero } else { stored(inputs, number(inputs, 0)? / divisor, real) }
}

fn near(inputs: &Inputs<'_>) -> Outcome {
    let places = count(inputs, 2)?;
    require(places.abs() <= MAX_PLACES)?;
    let gap = (number(inputs, 0)? - number(inputs, 1)?).abs();
    Ok(i32::from(shifted(&gap, places) < Exact::one()).into())
}

fn fraction_text(inputs: &Inputs<'_>) -> Outcome {
    let x = number(inputs, 0)?;
    require(
        !x.is_integer() && FIXED_POINT.contains(&numbers::magnitude(&whole(x.denom().clone()))),
    )?;
    text_value(x.to_string())
}

/// Multiplies and then divides, rounding each time as the operators do.
fn rescaled(inputs: &Inputs<'_>, factor: Exact, divisor: Exact) -> Outcome {
    let product = exact(&real(&(number(inputs, 0)? * factor))?).ok_or(Stop::Unknown)?;
    real(&(product / divisor))
}

/// A negative number's root is complex in current versions, and an exception in old ones.
fn square_root(inputs: &Inputs<'_>) -> Outcome {
    const WORKING_PLACES: i64 = 2 * PLACES;
    let x = number(inputs, 0)?;
    require(x.is_zero() || (x.is_positive() && numbers::magnitude(&x) > -PLACES))?;
    let root = shifted(&x, 2 * WORKING_PLACES).to_integer().sqrt();
    real(&shifted(&whole(root), -WORKING_PLACES))
}

fn double(inputs: &Inputs<'_>, index: usize) -> Outcome<f64> {
    number(inputs, index)?.to_f64().ok_or(Stop::Unknown)
}

/// Recorded outputs show a double, rounded to 15 significant digits and then to 16 places.
fn of_double(result: f64) -> Outcome {
    let digits: BigDecimal = format!("{result:.14e}").parse().or(Err(Stop::Unknown))?;
    Ok(to_places(&numbers::of_decimal(&digits), PLACES))
}

fn in_doubles(inputs: &Inputs<'_>, function: fn(f64) -> f64) -> Outcome {
    /// Beyond this, libraries differ in how they reduce an angle.
    const LARGEST_ANGLE: f64 = 1e9;
    let x = double(inputs, 0)?;
    require(x.abs() < LARGEST_ANGLE)?;
    of_double(function(x))
}

fn reciprocal(inputs: &Inputs<'_>, function: fn(f64) -> f64) -> Outcome {
    let divisor = exact(&in_doubles(inputs, function)?).filter(|it| !it.is_zero());
    real(&divisor.ok_or(Stop::Unknown)?.recip())
}

fn angle(inputs: &Inputs<'_>) -> Outcome {
    let (x, y) = (double(inputs, 0)?, double(inputs, 1)?);
    require(x != 0.0 || y != 0.0)?;
    of_double(y.atan2(x))
}
