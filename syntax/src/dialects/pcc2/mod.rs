//! PCC2.

use super::Identity;

pub(super) static IDENTITY: Identity =
    Identity { id: "pcc2", name: "PCC2", extensions: &["q"], language_ids: &["pcc2"] };

pub(super) use super::paleovu::GRAMMAR;
