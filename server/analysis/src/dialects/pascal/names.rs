//! Finding what a name means, in a program that may be only partly in view.

use std::sync::Arc;

use fixity_syntax::Token;

use super::predeclared::{LATER_TURBO_NAMES, TRUSTED_CONSTANTS, TURBO_3_NAMES};
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::{Lookup, PREDECLARED, Symbol, SymbolKind};
use crate::{Code, Diagnostic, Severity};

pub(super) const HEADING: &str = "program heading";
pub(super) const ENDING: &str = "program ending";
/// A top-level `a = 1` may be a definition that goes on with a section of the includer.
pub(super) const UNSEEN_DEFINITIONS: &str = "unseen definitions";
/// Some variable's address is known to the program, so a store anywhere may change it.
pub(super) const ALIASING: &str = "addresses taken";
/// ALICE runs a watch statement whenever its variable is assigned.
pub(super) const WATCHED: &str = "watch statements";

/// Whether this is a fragment, or a program with an include that was not read.
pub(super) fn is_partial(checker: &mut Checker<'_>) -> bool {
    checker.is_program()
        && (!checker.is_marked(HEADING)
            || checker.has_unread_includes()
            || checker.is_marked(UNSEEN_DEFINITIONS))
}

/// Whether a name that is misused may really be declared in code that cannot be seen.
pub(super) fn may_be_redeclared(checker: &mut Checker<'_>, symbol: &Symbol) -> bool {
    symbol.depth == PREDECLARED && is_partial(checker)
}

/// `None` if the name is unknown, which is reported if it must be a mistake.
pub(super) fn find(
    checker: &mut Checker<'_>,
    name: Token<'_>,
    access: Access,
) -> Option<Arc<Symbol>> {
    let symbol = match checker.lookup(name.text()) {
        Lookup::Found(symbol) => symbol,
        Lookup::Uncertain => return None,
        Lookup::Missing => {
            let complaint = undeclared(checker, name)?;
            checker.report(complaint);
            return None;
        }
    };
    // Words like `red` and `err` are too common to be trusted where declarations are out of sight.
    let is_common_word = symbol.depth == PREDECLARED
        && matches!(symbol.kind, SymbolKind::Constant | SymbolKind::Variable)
        && !TRUSTED_CONSTANTS.contains(&symbol.spelling.as_str());
    if is_common_word && is_partial(checker) {
        return None;
    }
    checker.mention(name.range(), &symbol, access);
    Some(symbol)
}

/// Like [`find`], for a name that is called. A DOS compiler takes includes from the current folder,
/// so the author's library of routines may not be the copy that was read here.
pub(super) fn find_routine(checker: &mut Checker<'_>, name: Token<'_>) -> Option<Arc<Symbol>> {
    if !checker.has_includes() || !matches!(checker.lookup(name.text()), Lookup::Missing) {
        return find(checker, name, Access::Read);
    }
    let complaint = undeclared(checker, name)?;
    checker.report(Diagnostic { severity: complaint.severity.max(Severity::Warning), ..complaint });
    None
}

/// What to say of a name that nothing declares, if anything.
pub(super) fn undeclared(checker: &mut Checker<'_>, name: Token<'_>) -> Option<Diagnostic> {
    let is_among = |names: &[&str]| names.iter().any(|it| name.is(it));
    if !checker.is_program()
        || is_partial(checker)
        || is_among(TURBO_3_NAMES)
        || is_placeholder(name)
    {
        return None;
    }
    let (code, problem) = match is_among(LATER_TURBO_NAMES) {
        true => (Code::Portability, "needs Turbo Pascal 4 or later; ALICE lacks it"),
        false => (Code::UndeclaredName, "is not declared"),
    };
    Some(
        Diagnostic::new(code, name.range(), format!("`{}` {problem}", name.text()))
            .presuming_all_is_read(),
    )
}

/// A blank that ALICE's editor had yet to fill, such as `{+ Name}`.
pub(super) fn is_placeholder(name: Token<'_>) -> bool {
    name.text().starts_with('{')
}

/// Reports that a name is not the kind of thing that its place calls for.
pub(super) fn misused(checker: &mut Checker<'_>, name: Token<'_>, symbol: &Symbol, wanted: &str) {
    if !may_be_redeclared(checker, symbol) {
        checker.complain(
            Code::Type,
            name.range(),
            format!("`{}` is a {}, not {wanted}", name.text(), symbol.kind.noun()),
        );
    }
}

/// Leading zeros make no difference to a numeric label.
pub(super) fn label_name(label: Token<'_>) -> &str {
    let digits = label.text().trim_start_matches('0');
    if digits.is_empty() { "0" } else { digits }
}

pub(super) fn result_marker(function: &str) -> String {
    ["result of ", &function.to_ascii_lowercase()].concat()
}
