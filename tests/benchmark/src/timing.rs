use std::fmt;
use std::time::Instant;

/// Milliseconds, sorted.
pub(crate) struct Times(Vec<f64>);

pub(crate) fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

impl FromIterator<f64> for Times {
    fn from_iter<I: IntoIterator<Item = f64>>(samples: I) -> Times {
        let mut samples: Vec<_> = samples.into_iter().collect();
        samples.sort_by(f64::total_cmp);
        Times(samples)
    }
}

impl Times {
    pub(crate) fn median(&self) -> f64 {
        self.0[self.0.len() / 2]
    }

    /// With fewer than a hundred samples, the slowest.
    pub(crate) fn p99(&self) -> f64 {
        self.0[self.0.len() * 99 / 100]
    }
}

/// Two or three significant digits.
pub(crate) fn rounded(number: f64) -> String {
    let decimals = [10.0, 1.0, 0.1].iter().filter(|&&limit| number < limit).count();
    format!("{number:.decimals$}")
}

/// The median, then p99 in brackets.
impl fmt::Display for Times {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", rounded(self.median()), rounded(self.p99()))
    }
}
