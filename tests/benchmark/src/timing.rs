use std::fmt;
use std::time::{Duration, Instant};

/// A pause after which the server has begun the runs behind live values.
pub(crate) const RUNS_BEGIN: Duration = Duration::from_millis(250);

/// Milliseconds, sorted.
pub(crate) struct Times(Vec<f64>);

pub(crate) fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    milliseconds(start.elapsed())
}

pub(crate) fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1000.0
}

/// Counts to `most`, but stops early if the rounds are slow, so that no one measure takes long.
pub(crate) fn rounds(most: usize) -> impl Iterator<Item = usize> {
    const FEWEST: usize = 3;
    const ENOUGH: Duration = Duration::from_millis(1500);
    let start = Instant::now();
    (0..most).take_while(move |&done| done < FEWEST || start.elapsed() < ENOUGH)
}

pub(crate) fn or_dash(times: Option<&Times>) -> String {
    times.map_or("-".into(), Times::to_string)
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
