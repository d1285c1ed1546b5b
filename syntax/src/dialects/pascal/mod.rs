//! ALICE Pascal.

use super::Identity;

pub(super) static IDENTITY: Identity = Identity {
    id: "pascal",
    name: "ALICE Pascal",
    extensions: &["pas", "inc", "p"],
    language_ids: &["alice-pascal", "pascal"],
};

pub(super) use super::paleovu::GRAMMAR;
