//! What a name stands for. Most variables are declared nowhere, so their symbols are made here.
//!
//! A routine's variable can be named from outside it, as `routine$name` or in a call. So that all
//! such mentions meet, it is identified by its `owner` and not by the scope it is in.

use std::sync::Arc;

use fixity_syntax::{Node, TextRange, TextSize, ast};

use super::types::{self, INTEGER, REAL};
use crate::checker::Checker;
use crate::record::Access;
use crate::scope::{Depth, FILE, PREDECLARED, Storage, Symbol, SymbolKind};
use crate::types::{Type, digest};

/// The markers that say how names and numbers are to be taken.
pub(super) mod marker {
    /// A routine or module whose names are not the program's.
    pub(crate) const OWN_NAMES: &str = "own names";
    /// A routine whose names are those of whichever routine calls it.
    pub(crate) const CALLERS_NAMES: &str = "caller's names";
    /// Text that is not read may declare names.
    pub(crate) const UNSEEN_DECLARATIONS: &str = "unseen declarations";
    /// Text that is not read may use names.
    pub(crate) const UNSEEN_USES: &str = "unseen uses";
    pub(crate) const BARE_INTEGERS: &str = "bare integers";
    /// An option changes arithmetic in ways that are not documented.
    pub(crate) const OTHER_ARITHMETIC: &str = "other arithmetic";
    pub(crate) const WRAPPING: &str = "wrapping integers";
}

/// Storing into it may change any variable, and its own value is not followed.
pub(super) const ALIAS: Storage = Storage::AliasUpTo(Depth::MAX);

/// The `owner` of a routine's variables.
pub(super) fn owner(routine: &str) -> u64 {
    digest(&routine.to_ascii_lowercase())
}

/// What a `Name` or `Binding` stands for. Notes the mention.
pub(super) fn of(checker: &mut Checker<'_>, node: Node<'_>, access: Access) -> Option<Arc<Symbol>> {
    ast::name(node).map(|name| resolve(checker, name.text(), name.range(), access))
}

pub(super) fn resolve(
    checker: &mut Checker<'_>,
    spelling: &str,
    range: TextRange,
    access: Access,
) -> Arc<Symbol> {
    let (symbol, qualifier) = find(checker, spelling);
    let name_start = range.start() + TextSize::of(qualifier);
    if let Some(routine) = qualifier.strip_suffix('$').and_then(|it| routine(checker, it)) {
        let spelled = TextRange::at(range.start(), TextSize::of(routine.spelling.as_str()));
        mention(checker, spelled, &routine, Access::Read);
    }
    mention(checker, TextRange::new(name_start, range.end()), &symbol, access);
    symbol
}

/// The symbol, and the `main$` or `routine$` that leads to it, if there is one.
pub(super) fn find<'s>(checker: &mut Checker<'_>, spelling: &'s str) -> (Arc<Symbol>, &'s str) {
    let qualified = spelling.split_once('$').filter(|(_, it)| it.starts_with(char::is_alphabetic));
    let symbol = match qualified {
        Some((scope, name)) if scope.eq_ignore_ascii_case("main") => global(checker, name),
        Some((scope, name)) if routine(checker, scope).is_some() => {
            let ty = types::of_suffix(name).unwrap_or_default();
            let variable = checker.symbol(name, SymbolKind::Variable, ty);
            Symbol { depth: FILE, owner: owner(scope), storage: ALIAS, ..variable }.into()
        }
        _ => return (unqualified(checker, spelling), ""),
    };
    (symbol, spelling.split_inclusive('$').next().unwrap_or_default())
}

/// The routine of this name. A suffix makes no difference.
pub(super) fn routine(checker: &mut Checker<'_>, spelling: &str) -> Option<Arc<Symbol>> {
    let found = checker.lookup(spelling.trim_end_matches(['$', '?', '%'])).found();
    found.filter(|it| it.is_routine() && it.builtin.is_none())
}

pub(super) fn mention(
    checker: &mut Checker<'_>,
    range: TextRange,
    symbol: &Arc<Symbol>,
    access: Access,
) {
    let may_be_unseen = symbol.depth != PREDECLARED && checker.is_marked(marker::UNSEEN_USES);
    let is_owned = symbol.depth > FILE && symbol.owner != 0;
    if !may_be_unseen && !is_owned {
        return checker.mention(range, symbol, access);
    }
    let reason = "a macro, a template, a `local` routine or text that is run as code may use it";
    let identified = Symbol {
        depth: if is_owned { FILE } else { symbol.depth },
        late_binding: symbol.late_binding.or(may_be_unseen.then_some(reason)),
        ..Symbol::clone(symbol)
    };
    checker.mention(range, &identified.into(), access);
}

/// The type of a variable that nothing in sight gives a type word.
pub(super) fn default_type(checker: &mut Checker<'_>, spelling: &str) -> Type {
    if let Some(ty) = types::of_suffix(spelling) {
        return ty;
    }
    let may_be_declared = checker.has_unread_includes()
        || checker.has_include_extension()
        || spelling.starts_with('_')
        || spelling.contains('$')
        || checker.is_marked(marker::UNSEEN_DECLARATIONS)
        || (checker.depth() > FILE && may_have_outer_type(checker, spelling));
    match may_be_declared {
        true => Type::Unknown,
        false if checker.is_marked(marker::BARE_INTEGERS) => INTEGER.into(),
        false => REAL.into(),
    }
}

fn may_have_outer_type(checker: &mut Checker<'_>, spelling: &str) -> bool {
    checker.is_marked(marker::CALLERS_NAMES)
        || checker.lookup_from(FILE, spelling).found().is_some_and(|it| it.depth == FILE)
}

/// The marker of the innermost scope with names of its own.
pub(super) fn own_scope(checker: &mut Checker<'_>) -> Option<Arc<Symbol>> {
    (checker.depth() > FILE).then(|| checker.lookup(marker::OWN_NAMES).found())?
}

fn unqualified(checker: &mut Checker<'_>, spelling: &str) -> Arc<Symbol> {
    let found = checker.lookup(spelling).found().filter(|it| !needs_arguments(it));
    let Some(scope) = own_scope(checker) else {
        return found.unwrap_or_else(|| implicit(checker, spelling).into());
    };
    let is_outer = |it: &Symbol| (FILE..scope.depth).contains(&it.depth);
    match found {
        // Whether such a routine sees the program's constants is not documented.
        Some(it) if is_outer(&it) && it.kind == SymbolKind::Constant => {
            Symbol { operand: Type::Unknown.into(), ..Symbol::clone(&it) }.into()
        }
        Some(it) if !(is_outer(&it) && it.storage == Storage::Own) => it,
        _ => {
            Symbol { depth: scope.depth, owner: scope.owner, ..implicit(checker, spelling) }.into()
        }
    }
}

fn global(checker: &mut Checker<'_>, spelling: &str) -> Arc<Symbol> {
    let found = checker.lookup_from(FILE, spelling).found().filter(|it| !needs_arguments(it));
    let symbol = found.unwrap_or_else(|| implicit(checker, spelling).into());
    match checker.is_marked(marker::CALLERS_NAMES) && symbol.storage == Storage::Own {
        true => Symbol { storage: ALIAS, ..Symbol::clone(&symbol) }.into(),
        false => symbol,
    }
}

/// Without brackets, the name of such a function is free to be a variable.
pub(super) fn needs_arguments(symbol: &Symbol) -> bool {
    let first = symbol.signature.as_ref().and_then(|it| it.parameters.first());
    symbol.builtin.is_some() && first.is_some_and(|it| !it.is_optional)
}

pub(super) fn implicit(checker: &mut Checker<'_>, spelling: &str) -> Symbol {
    let ty = default_type(checker, spelling);
    let variable = Symbol { depth: FILE, ..checker.symbol(spelling, SymbolKind::Variable, ty) };
    match spelling.starts_with('_') {
        true => Symbol { depth: PREDECLARED, storage: Storage::Untracked, ..variable },
        false => variable,
    }
}
