//! Sheerpower.

use super::Identity;

pub(super) static IDENTITY: Identity = Identity {
    id: "sheerpower",
    name: "Sheerpower",
    extensions: &["spsrc", "spinc"],
    language_ids: &["sheerpower", "sheerpower-basic"],
};

pub(super) use super::paleovu::GRAMMAR;
