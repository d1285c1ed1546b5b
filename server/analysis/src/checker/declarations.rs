//! Filling scopes: the file's, each routine's, and a worksheet's.
//!
//! A scope is filled before its statements are checked, so a name may be used before its
//! declaration. Declarations are then met again in order, to be checked like any statement.

use std::sync::Arc;

use fixity_syntax::{Element, Node, SyntaxKind, TextSize, Token, ast};
use rustc_hash::FxHashSet;

use super::{Checker, Pass};
use crate::Code;
use crate::includes::{FileIndex, Include, LoadError};
use crate::outline::{self, Digest, is_unit, keeps_its_names, may_hold_declarations};
use crate::record::{Access, Focus};
use crate::scope::{FILE, Symbol, SymbolKind};
use crate::semantics::{Typing, Visibility};
use crate::types::{Type, digest};
use crate::value::Operand;

impl Checker<'_> {
    /// Whether a scope is being filled, so that nothing but a duplicate can be reported.
    pub(crate) fn is_declaring(&self) -> bool {
        self.pass == Pass::Declaring
    }

    pub(crate) fn symbol(
        &self,
        spelling: &str,
        kind: SymbolKind,
        operand: impl Into<Operand>,
    ) -> Symbol {
        Symbol::new(self.dialect, spelling, kind, operand)
    }

    /// Puts a symbol in the innermost scope, and returns the one that it replaces there. When a
    /// program's declaration is met again after the scope is filled, only notes the mention.
    pub(crate) fn declare(&mut self, name: Token<'_>, symbol: Symbol) -> Option<Arc<Symbol>> {
        if self.is_program() && !self.is_declaring() {
            let symbol = self.lookup(&symbol.spelling).found()?;
            self.mention(name.range(), &symbol, Access::Declaration);
            return None;
        }
        let symbol = Arc::new(Symbol { depth: self.depth(), ..symbol });
        self.mention(name.range(), &symbol, Access::Declaration);
        self.insert(symbol)
    }

    /// Declares a symbol that has no token of its own, such as a `Marker`.
    pub(crate) fn declare_unwritten(&mut self, symbol: Symbol) {
        if self.is_declaring() {
            self.insert(Arc::new(Symbol { depth: self.depth(), ..symbol }));
        }
    }

    /// Says that the scope being filled also holds names that cannot be seen, which may hide outer ones.
    pub(crate) fn open_scope(&mut self) {
        let is_declaring = self.is_declaring();
        self.frames.last_mut().into_iter().for_each(|frame| frame.is_open |= is_declaring);
    }

    /// Marks the scope that is being filled. Changing a scope's marks rechecks all the code in it.
    pub(crate) fn mark(&mut self, mark: &str) {
        let is_declaring = self.is_declaring();
        if let Some(frame) = self.frames.last_mut().filter(|_| is_declaring) {
            Arc::make_mut(&mut frame.scope).mark(mark);
        }
    }

    /// Notes a fact about one name. Unlike a scope's mark, it rechecks only the code that asks for it.
    pub(crate) fn mark_name(&mut self, name: &str, mark: &str) {
        self.declare_unwritten(self.symbol(
            &[name, mark].join(" "),
            SymbolKind::Marker,
            Type::Unknown,
        ));
    }

    pub(super) fn file(&mut self, root: Node<'_>) {
        self.push_frame(Arc::clone(&self.semantics.tables().predeclared), root, 0, false);
        let content = digest(&self.job.outlines.of(root, self.semantics).declared);
        let kept = self.job.memos.file_scope.clone().filter(|(kept, _)| *kept == content);
        self.push_frame(
            kept.clone().map(|(_, scope)| scope).unwrap_or_default(),
            root,
            content,
            false,
        );
        if kept.is_none() && self.is_program() {
            self.fill_scope(root, |_| {});
            // A duplicate has a position, which a kept scope could not report again.
            let scope = self.frames[usize::from(FILE)].scope.clone();
            self.job.memos.file_scope = self.diagnostics.is_empty().then_some((content, scope));
        }
        self.offer_scopes(root);
        if self.is_program() {
            self.semantics.enter(self, root);
        }
        self.children(root);
        if !self.is_program() {
            self.offer_scopes(root);
        }
    }

    /// A routine is checked by itself: it learns nothing from the code around it, nor that from it.
    pub(super) fn routine(&mut self, routine: ast::Routine<'_>) {
        if self.pass == Pass::Rehearsing {
            return;
        }
        let check = |checker: &mut Self| match routine.name() {
            Some(name) if checker.semantics.order_matters() => {
                checker.as_of(name.text(), |it| it.routine_body(routine))
            }
            _ => checker.routine_body(routine),
        };
        self.detached(|checker| checker.memoized(routine.node(), check));
    }

    fn routine_body(&mut self, routine: ast::Routine<'_>) {
        let node = routine.node();
        if let Some(name) = routine.name() {
            self.resolve(name, Access::Declaration);
        }
        let heading = routine.heading().map(|heading| Digest::of(Element::Node(heading)));
        let content = digest(&(heading, self.job.outlines.of(node, self.semantics).declared));
        self.push_frame(Arc::default(), node, content, false);
        self.fill_scope(node, |checker| checker.semantics.declare_parameters(checker, routine));
        self.offer_scopes(node);
        self.semantics.enter(self, node);
        self.children(node);
        self.frames.pop();
    }

    /// What a `Heading` holds besides the routine's own name.
    pub(super) fn heading(&mut self, heading: Node<'_>) {
        heading
            .children()
            .filter(|part| part.kind() != SyntaxKind::Binding)
            .for_each(|part| self.statement(part));
    }

    /// A worksheet's `let`, which binds a name for the lines below.
    pub(super) fn worksheet_binding(&mut self, node: Node<'_>) {
        let Some(name) = ast::bindings(node).next() else { return };
        let operand = match node.children().find(|child| child.kind().is_type()) {
            Some(ty) => self.semantics.worksheet_type(self, name.text(), ty).into(),
            None => {
                node.expressions().next().map_or(Operand::UNKNOWN, |value| self.expression(value))
            }
        };
        let keeps_type = self.semantics.tables().typing == Typing::Static;
        let ty = if keeps_type { operand.ty.clone() } else { Type::Unknown };
        let symbol =
            Symbol { depth: self.depth(), ..self.symbol(name.text(), SymbolKind::Variable, ty) };
        self.store(&symbol, operand, node.range());
        self.declare(name, symbol);
    }

    /// An included file may do anything to variables. Its own faults are reported when it is checked.
    pub(super) fn include(&mut self, include: &Include) {
        let Include { path, range, is_optional } = include;
        let problem = match self.job.files.follow(self.file, path) {
            Ok(file) => {
                if self.job.focus == Some(Focus::Names)
                    && self.is_recording()
                    && self.visited.insert(file)
                {
                    self.in_file(file, Checker::children);
                }
                let nested = self.job.files.unread_below(file);
                nested.map(|(inner, error)| {
                    format!("`{path}` leads to another include, and {}", error.describe(inner))
                })
            }
            Err(LoadError::NotFound) if *is_optional => None,
            Err(error) => Some(error.describe(path)),
        };
        if let Some(problem) = problem {
            self.complain(
                Code::MissingInclude,
                *range,
                format!("{problem}, so the names it declares are unknown"),
            );
        }
        self.forget_everything();
    }

    /// Tells a feature which scopes are in force, if it is asking about a place within `node`.
    pub(super) fn offer_scopes(&mut self, node: Node<'_>) {
        if let Some(Focus::Range(range)) = self.job.focus.filter(|_| self.is_recording())
            && node.range().contains_inclusive(range.start())
        {
            self.record.scopes = self.frames.iter().map(|frame| frame.scope.clone()).collect();
        }
    }

    fn insert(&mut self, symbol: Arc<Symbol>) -> Option<Arc<Symbol>> {
        let frame = self.frames.last_mut()?;
        Arc::make_mut(&mut frame.scope).insert(symbol)
    }

    fn fill_scope(&mut self, node: Node<'_>, first: impl FnOnce(&mut Self)) {
        let ((), reported) = self.tentatively(|checker| {
            checker.pass = Pass::Declaring;
            first(checker);
            if checker.depth() == FILE || keeps_its_names(node, checker.semantics) {
                checker.declare_unit(node, false, &mut FxHashSet::from_iter([checker.file]));
            }
        });
        self.diagnostics.extend(reported.into_iter().filter(|it| it.code == Code::DuplicateName));
    }

    /// `in_routine` is whether `node` lies in a routine that is within the scope being filled.
    fn declare_unit(
        &mut self,
        node: Node<'_>,
        in_routine: bool,
        included: &mut FxHashSet<FileIndex>,
    ) {
        let outline = self.job.outlines.of(node, self.semantics);
        if !in_routine || (self.depth() == FILE && !outline.hoisted.is_empty()) {
            self.declare_children(node, node.range().start() + outline.reach, in_routine, included);
        }
    }

    fn declare_children(
        &mut self,
        node: Node<'_>,
        end: TextSize,
        in_routine: bool,
        included: &mut FxHashSet<FileIndex>,
    ) {
        let elements = node.elements().take_while(|it| it.range().start() < end);
        for element in elements.filter(|it| may_hold_declarations(*it)) {
            let belongs = outline::visibility(element, self.semantics).is_some_and(|visibility| {
                match visibility {
                    Visibility::Scope => !in_routine,
                    Visibility::File => self.depth() == FILE,
                }
            });
            if belongs {
                self.declare_element(element, included);
            }
            match element {
                Element::Node(child) if is_unit(child) => self.declare_unit(
                    child,
                    in_routine || keeps_its_names(child, self.semantics),
                    included,
                ),
                Element::Node(child) => self.declare_children(child, end, in_routine, included),
                Element::Token(_) => {}
            }
        }
    }

    fn declare_element(&mut self, element: Element<'_>, included: &mut FxHashSet<FileIndex>) {
        match self
            .semantics
            .include(element)
            .map(|include| self.job.files.follow(self.file, &include.path))
        {
            Some(Ok(file)) if included.insert(file) => {
                self.in_file(file, |checker, root| checker.declare_unit(root, false, included));
            }
            Some(Err(_)) if self.depth() > FILE => self.open_scope(),
            Some(_) => {}
            None => self.semantics.declare(self, element),
        }
    }

    fn in_file(&mut self, file: FileIndex, walk: impl FnOnce(&mut Self, Node<'_>)) {
        let includer = std::mem::replace(&mut self.file, file);
        let files = self.job.files;
        walk(self, files.all[file].source.root());
        self.file = includer;
    }
}
