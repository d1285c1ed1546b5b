//! Looking names up, and noting where they are mentioned.

use std::sync::Arc;

use fixity_syntax::{Node, TextRange, Token};

use super::Checker;
use crate::Code;
use crate::operands::one_of;
use crate::record::{Access, Identity, Mention, ScopeId};
use crate::scope::{Depth, Lookup, Name, PREDECLARED, Scope, Symbol, SymbolKind};
use crate::types::{Field, Type, digest};

/// A scope that is in force.
pub(super) struct Frame {
    pub(super) scope: Arc<Scope>,
    pub(super) id: ScopeId,
    /// Equal stamps mean equal scopes, from this one outward.
    pub(super) stamp: u64,
    /// Whether it may hold names that cannot be seen.
    pub(super) is_open: bool,
    /// How many of its declarations come before the code being checked.
    pub(super) horizon: u32,
}

impl Checker<'_> {
    pub(crate) fn depth(&self) -> Depth {
        (self.frames.len() - 1) as Depth
    }

    pub(crate) fn name(&self, spelling: &str) -> Name {
        Name::new(self.dialect, spelling)
    }

    pub(crate) fn lookup(&mut self, spelling: &str) -> Lookup {
        self.lookup_from(self.depth(), spelling)
    }

    /// Looks in the scope at `depth` and those around it.
    pub(crate) fn lookup_from(&mut self, depth: Depth, spelling: &str) -> Lookup {
        let name = self.name(spelling);
        let lookup = find(&self.frames[..=usize::from(depth.min(self.depth()))], &name);
        self.uses.insert(name);
        lookup
    }

    /// Whether this scope or one around it has the mark.
    pub(crate) fn is_marked(&self, mark: &str) -> bool {
        self.depth_of_mark(mark).is_some()
    }

    /// The innermost scope that has the mark.
    pub(crate) fn depth_of_mark(&self, mark: &str) -> Option<Depth> {
        self.frames
            .iter()
            .rposition(|frame| frame.scope.is_marked(mark))
            .map(|depth| depth as Depth)
    }

    /// The innermost scope in which a name was given the mark.
    pub(crate) fn depth_of_name_mark(&mut self, name: &str, mark: &str) -> Option<Depth> {
        let key = self.name(&[name, mark].join(" "));
        let depth = self.frames.iter().rposition(|frame| frame.scope.get(&key).is_some());
        self.uses.insert(key);
        depth.map(|depth| depth as Depth)
    }

    pub(crate) fn is_name_marked(&mut self, name: &str, mark: &str) -> bool {
        self.depth_of_name_mark(name, mark).is_some()
    }

    /// The built-in of this name, even if the program hides it.
    pub(crate) fn predeclared(&self, spelling: &str) -> Option<Arc<Symbol>> {
        self.frames[usize::from(PREDECLARED)]
            .scope
            .get(&self.name(spelling))
            .map(|(_, it)| it.clone())
    }

    /// Looks a name up, falling back on the dialect's implicit variable, and notes the mention.
    pub(crate) fn resolve(&mut self, name: Token<'_>, access: Access) -> Lookup {
        let lookup = match self.lookup(name.text()) {
            Lookup::Missing => self
                .semantics
                .implicit(self, name.text())
                .map_or(Lookup::Missing, |it| Lookup::Found(it.into())),
            lookup => lookup,
        };
        if let Lookup::Found(symbol) = &lookup {
            self.mention(name.range(), symbol, access);
        }
        lookup
    }

    /// Notes, for navigation, that `range` spells the symbol's name.
    pub(crate) fn mention(&mut self, range: TextRange, symbol: &Arc<Symbol>, access: Access) {
        if self.is_recording() {
            let scope =
                self.frames.get(usize::from(symbol.depth)).map_or(ScopeId::File, |frame| frame.id);
            let identity = Identity { scope, owner: symbol.owner, name: symbol.name.clone() };
            self.record.mentions.push(Mention {
                file: self.file,
                range,
                symbol: symbol.clone(),
                identity,
                access,
            });
        }
    }

    /// The type of a record's field, if it has one of this name. Notes the mention.
    pub(crate) fn field(&mut self, record: &Type, name: Token<'_>, access: Access) -> Option<Type> {
        let (_, field) = self.field_scope(record)?.get(&self.name(name.text()))?;
        self.mention(name.range(), field, access);
        Some(field.ty().clone())
    }

    /// Runs `check` with the fields of a record in scope. If the type is no known record, any
    /// name may be one of its fields.
    pub(crate) fn with_fields_of(
        &mut self,
        record: &Type,
        within: Node<'_>,
        check: impl FnOnce(&mut Self),
    ) {
        let scope = self.field_scope(record).cloned();
        let is_open = scope.is_none();
        self.push_frame(scope.unwrap_or_default(), within, digest(record), is_open);
        self.offer_scopes(within);
        check(self);
        self.frames.pop();
    }

    /// Runs `check` in a scope of its own, which has the mark.
    pub(crate) fn with_marker(
        &mut self,
        mark: &str,
        within: Node<'_>,
        check: impl FnOnce(&mut Self),
    ) {
        let mut scope = Scope::default();
        scope.mark(mark);
        let content = scope.marks_digest;
        self.push_frame(Arc::new(scope), within, content, false);
        check(self);
        self.frames.pop();
    }

    /// Runs `check` as if standing just after the declaration of `name` in the innermost scope.
    pub(crate) fn as_of<T>(&mut self, name: &str, check: impl FnOnce(&mut Self) -> T) -> T {
        let (name, top) = (self.name(name), self.frames.len() - 1);
        let order = self.frames[top].scope.get(&name).map_or(u32::MAX, |&(order, _)| order);
        let horizon = std::mem::replace(&mut self.frames[top].horizon, order);
        let result = check(self);
        self.frames[top].horizon = horizon;
        result
    }

    /// The predeclared type that a one-word `NamedType` names, in any letter case.
    pub(crate) fn named_type(&mut self, node: Node<'_>) -> Type {
        let Some(word) = node.tokens().next() else { return Type::Unknown };
        let predeclared = self.frames[usize::from(PREDECLARED)].scope.clone();
        let types = || predeclared.symbols().filter(|symbol| symbol.kind == SymbolKind::Type);
        if let Some(symbol) = types().find(|symbol| word.is(&symbol.spelling)) {
            return symbol.ty().clone();
        }
        let mut known: Vec<_> = types().map(|symbol| format!("`{}`", symbol.spelling)).collect();
        known.sort();
        let message =
            format!("{} has no type `{}`; choose {}", self.dialect, word.text(), one_of(&known));
        self.complain(Code::Type, word.range(), message);
        Type::Unknown
    }

    pub(super) fn push_frame(
        &mut self,
        scope: Arc<Scope>,
        opener: Node<'_>,
        content: u64,
        is_open: bool,
    ) {
        let outer = self.frames.last().map(|frame| (frame.stamp, frame.horizon));
        let id = match self.frames.len() {
            0 => ScopeId::Predeclared,
            1 => ScopeId::File,
            _ => ScopeId::At(self.file, opener.range().start()),
        };
        self.frames.push(Frame {
            scope,
            id,
            stamp: digest(&(outer, content)),
            is_open,
            horizon: u32::MAX,
        });
    }

    /// A record's fields as symbols.
    pub(crate) fn field_scope<'t>(&self, record: &'t Type) -> Option<&'t Arc<Scope>> {
        let (built, fields) = record.as_built().zip(record.fields())?;
        let symbol = |field: &Field| Symbol {
            depth: built.origin.as_ref().map_or(PREDECLARED, |origin| origin.depth),
            owner: built.digest,
            ..Symbol::new(self.dialect, &field.spelling, SymbolKind::Field, field.ty.clone())
        };
        Some(built.field_scope.get_or_init(|| Arc::new(fields.iter().map(symbol).collect())))
    }
}

fn find(frames: &[Frame], name: &Name) -> Lookup {
    for (depth, frame) in frames.iter().enumerate().rev() {
        match frame.scope.get(name) {
            // Compilers disagree on whether a later declaration already hides an outer one.
            Some(&(order, _))
                if order > frame.horizon
                    && frames[..depth].iter().any(|it| it.scope.get(name).is_some()) =>
            {
                return Lookup::Uncertain;
            }
            Some((_, symbol)) => return Lookup::Found(symbol.clone()),
            None if frame.is_open => return Lookup::Uncertain,
            None => {}
        }
    }
    Lookup::Missing
}
