//! Any program's run ends without a panic, keeps to its limits, and stops at a place in its text.

#![no_main]

use std::io;
use std::ops::Range;

use fixity_analysis::{Analysis, Console, Ending, File, Limits, Settings};

/// The default is far more, and one endless loop would take a minute of the fuzzer's time.
const STEPS: u64 = 50_000;

struct Script {
    input: std::array::IntoIter<&'static str, 4>,
    written: u64,
}

impl Console for Script {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.written += bytes.len() as u64;
        Ok(())
    }

    fn read_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        Ok(self.input.next().map(Vec::from))
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = fixity_fuzz::Input::new(bytes) else { return };
    let file = File { id: "main".into(), source: input.source };
    let mut analysis = Analysis::new(file, Settings::default(), &mut ());
    let mut limits = Limits::default();
    limits.steps = STEPS;
    let mut console = Script { input: ["12", "-3 4.5", "", "word"].into_iter(), written: 0 };

    let ending = analysis.run(&mut console, limits);
    assert!(console.written <= limits.output);
    if let Ending::Failed(stop) | Ending::Unknowable(stop) | Ending::LimitReached(stop) = ending {
        for (file, range) in stop.trace {
            assert!(file.source.root().text().get(Range::from(range)).is_some());
        }
    }
});
