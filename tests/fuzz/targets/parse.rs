//! Any text parses, the tree holds all of it, and every error points into it.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(input) = fixity_fuzz::Input::new(bytes) else { return };
    let text = input.source.root().text();
    for error in input.source.errors() {
        assert!(text.get(std::ops::Range::from(error.range)).is_some());
    }
});
