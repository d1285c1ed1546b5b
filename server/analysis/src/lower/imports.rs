//! The names that modules bring in. They join the predeclared ones in the outermost scope, so that
//! a file's own names hide them. Each module's interface is resolved in scopes of its own.

use std::sync::Arc;

use fixity_syntax::{Source, TextRange, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::{Import, Provider};
use super::{Builder, Detail, Job};
use crate::model::*;

pub(crate) type Interfaces = FxHashMap<FileIndex, Environment>;

/// Of the outermost scope: it lacks the names of a module that was not read in full.
#[derive(Hash)]
struct Incomplete;

/// Of a name in the outermost scope: what it means is not known.
#[derive(Hash)]
struct InDoubt;

pub(super) fn is_in_doubt(scope: &Scope, name: &Name) -> bool {
    scope.imports.is_some() && scope.facts_of(name).contains(&key_of(&InDoubt))
}

impl Job<'_> {
    fn for_module(&mut self, module: FileIndex, detail: Detail) -> Job<'_> {
        let own = self.files.modules.get(&module).filter(|_| module != 0);
        let semantics = own.map_or(self.files.semantics, |it| it.semantics);
        Job { semantics, detail, is_only_setup: false, outlines: self.outlines, ..*self }
    }

    /// The outermost scope of the main file, and a digest of what it rests on in that file.
    pub(super) fn outermost_scope(&mut self) -> (Arc<Scope>, u64) {
        let files = self.files;
        let Some(main) = files.modules.get(&0) else {
            return (self.semantics.tables().predeclared.clone(), 0);
        };
        let mut imports = files.modules.values().flat_map(|it| &it.imports);
        let is_cyclic = imports.any(|(_, provider)| *provider == Provider::File(0));
        let interface = self.semantics.interface(files.main()).filter(|_| is_cyclic);
        let exported =
            interface.map(|it| self.outlines.of(it.declarations, self.semantics).declared);
        let key = digest(&(exported, self.reading as usize));

        let kept = self.outlines.interfaces.take().filter(|(it, _)| *it == key);
        let mut interfaces = kept.map(|(_, it)| it).unwrap_or_default();
        let (mut scope, mut imports) = self.merged(0, &main.imports, &mut interfaces, &mut vec![]);
        imports.interfaces = interfaces.clone();
        self.outlines.interfaces = Some((key, interfaces));
        scope.imports = Some(Arc::new(imports));
        // What `Module.name` means is no symbol of this scope, so no use of a name vouches for it.
        scope.add_fact(None, key);
        (Arc::new(scope), key)
    }

    /// The predeclared names, then those of each import. `open` are the interfaces being resolved.
    fn merged(
        &mut self,
        module: FileIndex,
        list: &[(Import, Provider)],
        interfaces: &mut Interfaces,
        open: &mut Vec<FileIndex>,
    ) -> (Scope, Imports) {
        let (files, semantics) = (self.files, self.for_module(module, Detail::None).semantics);
        let dialect = files.main().dialect();
        let mut scope = Scope::clone(&semantics.tables().predeclared);
        let (mut imports, mut earlier) = (Imports::default(), Vec::new());
        let (mut doubts, mut hidden_late) = (FxHashSet::default(), FxHashSet::default());
        let public = files.modules.get(&module).map_or(0, |it| it.public_imports);
        for (place, (import, provider)) in list.iter().enumerate() {
            let (exports, is_complete) = match *provider {
                Provider::File(file) if file != module => (
                    self.interface(file, interfaces, open)
                        .map(|it| it[usize::from(FILE)].scope.clone()),
                    files.modules.get(&file).is_some_and(|it| it.is_complete),
                ),
                Provider::Library => (semantics.library(&import.name), true),
                Provider::File(_) | Provider::Unread => (None, false),
            };
            if exports.is_none() || !is_complete {
                scope.add_fact(None, key_of(&Incomplete));
                imports.overshadowed.append(&mut earlier);
            }
            if let Provider::File(file) = provider {
                earlier.push(*file);
            }
            if let Some(exports) = &exports {
                for symbol in exports.symbols() {
                    doubts.remove(&symbol.name);
                    if scope.insert(symbol.clone()).is_some_and(|it| it != *symbol)
                        && place >= public
                    {
                        hidden_late.insert(symbol.name.clone());
                    }
                }
                let names = exports.names_with_facts();
                doubts.extend(names.filter(|it| semantics.is_in_doubt(exports, it)).cloned());
            }
            imports.named.insert(Name::new(dialect, &import.name), exports);
        }
        // One scope serves the whole file, though its interface does not see the later imports.
        if let Some(interface) = semantics.interface(&files.all[module].source)
            && !hidden_late.is_empty()
        {
            let words = interface.declarations.leaves().map(|it| Name::new(dialect, it.text()));
            doubts.extend(words.filter(|it| hidden_late.contains(it)));
        }
        doubts.into_iter().for_each(|name| scope.add_fact(Some(name), key_of(&InDoubt)));
        (scope, imports)
    }

    /// `None` for an interface that leads back to itself, which no compiler takes.
    fn interface(
        &mut self,
        module: FileIndex,
        interfaces: &mut Interfaces,
        open: &mut Vec<FileIndex>,
    ) -> Option<Environment> {
        if let Some(known) = interfaces.get(&module) {
            return Some(known.clone());
        }
        let files = self.files;
        let found = files.modules.get(&module).filter(|_| !open.contains(&module))?;
        let interface = files.interface(module)?;
        open.push(module);
        let public = &found.imports[..found.public_imports];
        let (mut scope, imports) = self.merged(module, public, interfaces, open);
        open.pop();
        scope.imports = Some(Arc::new(imports));

        let job = self.for_module(module, Detail::None);
        let mut builder = Builder::new(job, module, 0.into(), Vec::new());
        builder.open_interface(Arc::new(scope), &interface);
        let environment = builder.environment();
        interfaces.insert(module, environment.clone());
        Some(environment)
    }
}

/// The names that are written outside the main file: in its `includes`, and in the interfaces of
/// other modules. `main` is the main file's scopes.
pub(crate) fn mentions(mut job: Job<'_>, main: &Environment, includes: &[Unit]) -> Vec<Mention> {
    let (files, mut mentions) = (job.files, Vec::new());
    let mut add = |module: FileIndex, mut pending: Vec<Unit>| {
        let mut entered = FxHashSet::from_iter([module]);
        pending.reverse();
        while let Some(unit) = pending.pop() {
            if unit.kind != UnitKind::File || entered.insert(unit.file) {
                let body = super::lower(job.for_module(module, Detail::Renaming), &unit);
                mentions.extend(body.mentions(unit.start));
                pending.extend(body.units().rev().cloned());
            }
        }
    };
    add(0, includes.to_vec());
    let imports = main.first().and_then(|it| it.scope.imports.as_ref());
    for (&module, environment) in imports.iter().flat_map(|it| &it.interfaces) {
        let interface = files.interface(module).filter(|_| module != 0);
        let Some(interface) = interface else { continue };
        let parts =
            interface.heading.into_iter().chain([interface.declarations]).map(|node| Unit {
                kind: UnitKind::Statements,
                tree: node.key(),
                file: module,
                start: node.range().start(),
                environment: environment.clone(),
            });
        add(module, parts.collect());
    }
    mentions
}

impl<'a> Builder<'a> {
    /// The first file of the module that is being lowered.
    pub(crate) fn module(&self) -> FileIndex {
        self.job.files.module_of(self.file)
    }

    fn imports(&self) -> Option<&Imports> {
        self.frames.first()?.scope.imports.as_deref()
    }

    /// Whether the file of another module declares it.
    pub(crate) fn is_imported(&self, symbol: &Symbol) -> bool {
        symbol.depth == FILE
            && symbol.kind != SymbolKind::Field
            && self.job.files.module_of(symbol.file) != self.module()
    }

    /// A prelude only describes: its variables hold nothing known, and its routines are never run.
    pub(crate) fn is_from_prelude(&self, symbol: &Symbol) -> bool {
        symbol.file != self.file && self.job.files.is_prelude(symbol.file)
    }

    /// Whether a prelude has the fact, of itself or of one name. Only its symbols are imported.
    pub(crate) fn prelude_has_fact(&self, spelling: Option<&str>, fact: impl Fact) -> bool {
        let interfaces = self.imports().into_iter().flat_map(|it| &it.interfaces);
        let preludes = interfaces.filter(|(file, _)| self.job.files.is_prelude(**file));
        preludes.filter_map(|(_, frames)| frames.get(usize::from(FILE))).any(|frame| {
            let scope = &frame.scope;
            spelling
                .map_or(scope.facts(), |it| scope.facts_of(&self.name(it)))
                .contains(&key_of(&fact))
        })
    }

    /// Whether declarations may be hiding in a module that could not be read.
    pub(crate) fn has_unread_imports(&self) -> bool {
        self.imports().is_some() && self.has_fact(Incomplete)
    }

    /// Whether it comes from a module that is imported before one that could not be read.
    pub(crate) fn is_overshadowed(&self, symbol: &Symbol) -> bool {
        let module = self.job.files.module_of(symbol.file);
        self.is_imported(symbol)
            && self.imports().is_some_and(|it| it.overshadowed.contains(&module))
    }

    /// If a module of this name is imported, what it exports, unless it was not read.
    pub(crate) fn exports_of(&self, module: &str) -> Option<Option<Arc<Scope>>> {
        self.imports()?.named.get(&self.name(module)).cloned()
    }

    pub(crate) fn provider_of(&self, importer: FileIndex, module: &str) -> Option<Provider> {
        let mut imports = self.job.files.modules.get(&importer)?.imports.iter();
        imports.find(|(it, _)| self.name(&it.name) == self.name(module)).map(|(_, it)| *it)
    }

    pub(crate) fn source_of(&self, file: FileIndex) -> &'a Source {
        &self.job.files.all[file].source
    }

    /// What a name means where a type was written, which may be in another module.
    pub(crate) fn lookup_at(&mut self, origin: &Origin, spelling: &str) -> Lookup {
        if origin.depth == PREDECLARED || origin.module == self.module() {
            return self.lookup_from(origin.depth, spelling);
        }
        let interface = self.imports().and_then(|it| it.interfaces.get(&origin.module));
        interface.map_or(Lookup::Uncertain, |it| super::names::find(it, &self.name(spelling)))
    }

    /// A name that a module exports. Notes the mention.
    pub(crate) fn export(&mut self, exports: &Scope, name: Token<'_>, access: Access) -> Lookup {
        let key = self.name(name.text());
        let symbol = exports.get(&key).map(|(_, it)| it.clone());
        symbol.iter().for_each(|it| self.mention(name.range(), it, access));
        match self.job.semantics.is_in_doubt(exports, &key) {
            true => Lookup::Uncertain,
            false => symbol.map_or(Lookup::Missing, Lookup::Found),
        }
    }

    /// Notes that `range` spells the name of the module that starts in `file`.
    pub(crate) fn mention_module(
        &mut self,
        range: TextRange,
        name: &str,
        file: FileIndex,
        access: Access,
    ) {
        let symbol =
            self.symbol(name, SymbolKind::Module, Type::Unknown).within(Namespace::Unwritten);
        let late_binding = Some("its file is named after it");
        self.mention(
            range,
            &Arc::new(Symbol { depth: FILE, file, late_binding, ..symbol }),
            access,
        );
    }
}
