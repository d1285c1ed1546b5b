//! Names, what they stand for, and the nested scopes that hold them.
//!
//! Nothing here has a position, so a scope stays true when the code around it moves.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use fixity_syntax::Dialect;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::{SmolStr, StrExt};

use crate::builtin::Builtin;
use crate::operands::Yields;
use crate::types::{Type, digest};
use crate::value::Operand;

/// How many scopes lie around a scope.
pub(crate) type Depth = u16;
pub(crate) const PREDECLARED: Depth = 0;
pub(crate) const FILE: Depth = 1;

/// A name as its dialect compares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    /// Worked out once, since a lookup tries every scope in turn.
    hash: u64,
    text: SmolStr,
}

impl Name {
    pub(crate) fn new(dialect: Dialect, spelling: &str) -> Name {
        let needs_folding =
            spelling.bytes().any(|byte| byte.is_ascii_uppercase()) && dialect.ignores_case();
        let text =
            if needs_folding { spelling.to_ascii_lowercase_smolstr() } else { spelling.into() };
        Name {
            hash: FxBuildHasher.hash_one(if needs_folding { text.as_str() } else { spelling }),
            text,
        }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    Variable,
    Parameter,
    Field,
    Constant,
    EnumMember,
    Type,
    Function,
    Procedure,
    Macro,
    Label,
    Module,
    /// Not a name that a program can write, but a note that checks keep among the names.
    Marker,
}

impl SymbolKind {
    pub fn noun(self) -> &'static str {
        match self {
            SymbolKind::Variable => "variable",
            SymbolKind::Parameter => "parameter",
            SymbolKind::Field => "field",
            SymbolKind::Constant | SymbolKind::EnumMember => "constant",
            SymbolKind::Type => "type",
            SymbolKind::Function => "function",
            SymbolKind::Procedure => "procedure",
            SymbolKind::Macro => "macro",
            SymbolKind::Label => "label",
            SymbolKind::Module => "module",
            SymbolKind::Marker => "marker",
        }
    }
}

/// What storing into a variable can affect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// The variable alone, and its value is followed.
    Own,
    /// Nothing whose value is followed.
    Untracked,
    /// Any variable of this depth or an outer one.
    AliasUpTo(Depth),
}

#[derive(Clone, PartialEq)]
pub(crate) struct Symbol {
    pub(crate) name: Name,
    pub(crate) spelling: SmolStr,
    pub(crate) kind: SymbolKind,
    /// The declared type, a function's result type, and a constant's value.
    pub(crate) operand: Operand,
    pub(crate) signature: Option<Signature>,
    pub(crate) builtin: Option<&'static Builtin>,
    /// The source text that defines it: a heading, or a macro's body.
    pub(crate) definition: Option<SmolStr>,
    pub(crate) storage: Storage,
    pub(crate) depth: Depth,
    /// For a field or member, the digest of its type. Otherwise 0.
    pub(crate) owner: u64,
    /// Why its uses cannot all be found, if they cannot. Rename says so.
    pub(crate) late_binding: Option<&'static str>,
}

impl Symbol {
    /// Its depth is set when it is declared.
    pub(crate) fn new(
        dialect: Dialect,
        spelling: &str,
        kind: SymbolKind,
        operand: impl Into<Operand>,
    ) -> Symbol {
        let is_variable = matches!(kind, SymbolKind::Variable | SymbolKind::Parameter);
        Symbol {
            name: Name::new(dialect, spelling),
            spelling: spelling.into(),
            kind,
            operand: operand.into(),
            signature: None,
            builtin: None,
            definition: None,
            storage: if is_variable { Storage::Own } else { Storage::Untracked },
            depth: PREDECLARED,
            owner: 0,
            late_binding: None,
        }
    }

    pub(crate) fn of_builtin(dialect: Dialect, builtin: &'static Builtin) -> Symbol {
        let ty =
            if let Yields::Always(basic) = builtin.yields { basic.into() } else { Type::Unknown };
        Symbol {
            signature: Some(builtin.parse_signature()),
            builtin: Some(builtin),
            definition: Some(SmolStr::new_static(builtin.signature)),
            ..Symbol::new(dialect, builtin.name(), SymbolKind::Function, ty)
        }
    }

    pub(crate) fn ty(&self) -> &Type {
        &self.operand.ty
    }

    pub(crate) fn is_routine(&self) -> bool {
        matches!(self.kind, SymbolKind::Function | SymbolKind::Procedure)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Parameter>,
    /// Whether the last parameter may repeat.
    pub(crate) is_variadic: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    /// As signature help shows it.
    pub(crate) label: SmolStr,
    pub(crate) ty: Type,
    pub(crate) is_optional: bool,
    /// Whether the routine may store into the argument.
    pub(crate) is_written: bool,
    /// Whether the argument is itself a routine.
    pub(crate) is_routine: bool,
}

impl Parameter {
    pub(crate) fn labelled(label: impl Into<SmolStr>) -> Parameter {
        Parameter {
            label: label.into(),
            ty: Type::Unknown,
            is_optional: false,
            is_written: false,
            is_routine: false,
        }
    }
}

impl Signature {
    pub(crate) fn parameter(&self, argument: usize) -> Option<&Parameter> {
        self.parameters.get(argument).or(self.parameters.last().filter(|_| self.is_variadic))
    }

    /// What is wrong with giving the routine this many arguments.
    pub(crate) fn arity_error(&self, name: &str, given: usize) -> Option<String> {
        let least = self.parameters.iter().filter(|it| !it.is_optional).count();
        let most = self.parameters.len();
        let count = |n: usize| format!("{n} argument{}", if n == 1 { "" } else { "s" });
        let wanted = match self.is_variadic {
            _ if given >= least && (given <= most || self.is_variadic) => return None,
            true => format!("at least {}", count(least)),
            false if least == most => count(most),
            false => format!("{least} to {most} arguments"),
        };
        Some(format!("`{name}` takes {wanted}, but is given {given}"))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Scope {
    /// Each symbol with its place in the order of declaration.
    symbols: FxHashMap<Name, (u32, Arc<Symbol>)>,
    declared: u32,
    /// Facts about the scope that checks can ask for, such as an option that is in force.
    marks: Vec<SmolStr>,
    pub(crate) marks_digest: u64,
}

impl Scope {
    pub(crate) fn get(&self, name: &Name) -> Option<&(u32, Arc<Symbol>)> {
        self.symbols.get(name)
    }

    /// Returns the symbol that had the name before.
    pub(crate) fn insert(&mut self, symbol: Arc<Symbol>) -> Option<Arc<Symbol>> {
        self.declared += 1;
        self.symbols
            .insert(symbol.name.clone(), (self.declared, symbol))
            .map(|(_, earlier)| earlier)
    }

    pub(crate) fn mark(&mut self, mark: &str) {
        if !self.is_marked(mark) {
            self.marks.push(mark.into());
            self.marks_digest ^= digest(&mark);
        }
    }

    pub(crate) fn is_marked(&self, mark: &str) -> bool {
        self.marks.iter().any(|it| it == mark)
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = &Arc<Symbol>> {
        self.symbols.values().map(|(_, symbol)| symbol)
    }
}

/// A later symbol replaces an earlier one of the same name.
impl FromIterator<Symbol> for Scope {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Scope {
        let mut scope = Scope::default();
        for symbol in symbols {
            scope.insert(Arc::new(symbol));
        }
        scope
    }
}

#[derive(Clone)]
pub(crate) enum Lookup {
    Found(Arc<Symbol>),
    Missing,
    /// It may mean something that cannot be seen from here, such as a field of an unknown record.
    Uncertain,
}

impl Lookup {
    pub(crate) fn found(self) -> Option<Arc<Symbol>> {
        match self {
            Lookup::Found(symbol) => Some(symbol),
            _ => None,
        }
    }
}
