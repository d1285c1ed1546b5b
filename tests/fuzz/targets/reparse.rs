//! After any edits, tree and errors equal those of a fresh parse.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for (edited, fresh, _) in
        fixity_fuzz::Input::new(bytes).into_iter().flat_map(|it| it.versions())
    {
        assert_eq!(format!("{:?}", edited.root()), format!("{:?}", fresh.root()));
        assert_eq!(edited.errors(), fresh.errors());
    }
});
