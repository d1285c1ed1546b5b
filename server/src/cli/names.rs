//! The name of a file in output that another program reads.

use std::path::{Component, Path, PathBuf};

use crate::files;

/// The path from `base` if the file is below it, or else its whole path. Folders are separated by
/// `/`, and there is no `.` or `..`. A name need not be UTF-8.
pub(super) fn portable(path: &Path, base: &Path) -> Vec<u8> {
    let real = |folder: &Path| PathBuf::from(&*files::id_of(folder));
    // `absolute` leaves `..` in, since only the disk knows where it leads.
    let whole = std::path::absolute(path).unwrap_or(path.to_owned());
    let whole = match (whole.parent(), whole.file_name()) {
        (Some(folder), Some(name)) if folder.to_str().is_some() => real(folder).join(name),
        _ => whole,
    };
    let parts = whole.strip_prefix(real(base)).unwrap_or(&whole).components();
    let path: PathBuf = parts.filter(|it| *it != Component::CurDir).collect();
    let with_slash = |&byte: &u8| if std::path::is_separator(byte.into()) { b'/' } else { byte };
    path.as_os_str().as_encoded_bytes().iter().map(with_slash).collect()
}

/// Code hosts want paths from the top of the checkout, in whichever folder a job runs.
pub(super) fn in_checkout(path: &Path) -> Vec<u8> {
    let checkout = std::env::var_os("GITHUB_WORKSPACE").filter(|it| !it.is_empty());
    portable(path, Path::new(&checkout.unwrap_or(".".into())))
}
