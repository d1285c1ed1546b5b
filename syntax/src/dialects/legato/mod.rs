//! Legato.

use super::Identity;

pub(super) static IDENTITY: Identity =
    Identity { id: "legato", name: "Legato", extensions: &["ls", "ms"], language_ids: &["legato"] };

pub(super) use super::paleovu::GRAMMAR;
