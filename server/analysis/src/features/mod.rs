//! What people ask for, one file each. A feature is written once, for all dialects.

pub(crate) mod diagnostics;
pub(crate) mod evaluate;
mod fixes;
pub(crate) mod hints;
