//! What can be typed at the cursor: fields or a module's names after a dot, else names in scope and keywords.

use std::sync::Arc;

use fixity_syntax::{Node, SyntaxKind, TextRange, TextSize, Token, ast};
use rustc_hash::{FxHashMap, FxHashSet};

use super::descriptions::Descriptions;
use crate::check::Record;
use crate::markup::Markup;
use crate::model::{Field, ScopeId};
use crate::model::{Name, PREDECLARED, Procedural, Scope, Shape, Symbol};
use crate::{Analysis, SymbolKind};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The part of a word that has been typed. A completion replaces it.
    pub range: TextRange,
    /// The likeliest first: the program's own names, then keywords, then what is built in.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    pub label: String,
    /// Absent for a keyword.
    pub kind: Option<SymbolKind>,
    pub detail: Option<String>,
    pub help: Option<Markup>,
}

impl Analysis {
    pub fn completions(&mut self, offset: TextSize) -> Completions {
        let source = self.source().clone();
        let behind = offset.checked_sub(1.into()).and_then(|it| source.root().token_at(it));
        // Where names hold dots, `Cargo.` is the start of one.
        let stem = behind.filter(|it| it.text() == ".").and_then(|dot| {
            let stem = source.root().tokens_before(dot.range().start()).next()?;
            source.dialect().is_word(&format!("{}.a", stem.text())).then_some(stem)
        });
        let word = stem.or(behind.filter(|it| source.dialect().is_word(it.text())));
        let range = TextRange::new(word.map_or(offset, |it| it.range().start()), offset);
        let is_free_text = |it: Token<'_>| {
            use SyntaxKind::{Comment, Directive, Malformed, Number, Raw, String};
            matches!(it.kind(), Comment | Directive | Malformed | Number | Raw | String)
        };
        if behind.is_some_and(is_free_text) {
            return Completions { range, items: Vec::new() };
        }

        let previous = source
            .root()
            .tokens_before(range.start())
            .next()
            .filter(|it| matches!(it.kind(), SyntaxKind::Punctuation | SyntaxKind::Operator));
        let member = previous
            .and_then(|it| source.root().path_to(it.range()).pop())
            .filter(|it| it.kind() == SyntaxKind::Member);
        let record = self.check(Some(member.map_or(TextRange::empty(offset), Node::range)));
        let qualifier = previous.filter(|it| it.text() == ".").and_then(|dot| {
            let word = source.root().tokens_before(dot.range().start()).next()?;
            let base = member.and_then(ast::Member::cast).and_then(ast::Member::base);
            base.is_none_or(|it| it.range() == word.range()).then_some(word)
        });
        let (own, others) = match member {
            _ if let Some(exports) = qualifier.and_then(|it| self.exports(it, &record)) => {
                let mut symbols: Vec<_> =
                    exports.symbols().filter(|it| self.is_typable(it)).cloned().collect();
                symbols.sort_by(|a, b| a.name.as_str().cmp(b.name.as_str()));
                (symbols, None)
            }
            Some(member) => {
                let mut fields = self.fields(member, &record);
                let base = ast::Member::cast(member).and_then(ast::Member::base);
                fields.extend(self.unscoped_names(range, base, &fields));
                (fields, None)
            }
            // Editors ask after every `.` and `>`, in case it starts a member.
            None if word.is_none()
                && previous.is_some_and(|it| it.text().ends_with(['.', '>'])) =>
            {
                (Vec::new(), None)
            }
            None => {
                let mut own = self.visible_symbols(&record, range);
                let mut predeclared =
                    own.split_off(own.partition_point(|it| it.depth != PREDECLARED));
                predeclared.splice(..0, self.unscoped_names(range, None, &own));
                (own, Some(predeclared))
            }
        };
        let mut descriptions = Descriptions::at(self, offset);
        let mut completion = |symbol: &Arc<Symbol>, has_help: bool| Completion {
            label: symbol.spelling.to_string(),
            kind: Some(symbol.kind),
            detail: Some(self.detail(symbol)),
            help: has_help.then(|| descriptions.of(symbol)).flatten(),
        };
        let typed = source.slice(range).to_ascii_lowercase();
        let described = worth_describing(&own, &typed);
        let mut items: Vec<_> =
            own.iter().zip(described).map(|(it, is)| completion(it, is)).collect();
        if let Some(predeclared) = others {
            items.extend(self.keywords().chain(predeclared.iter().map(|it| completion(it, true))));
        }
        if stem.is_some() {
            items.retain(|it| it.label.to_ascii_lowercase().starts_with(&typed));
        }
        Completions { range, items }
    }

    /// Each name once, and none that is `offered` already.
    fn unscoped_names(
        &self,
        typed: TextRange,
        base: Option<Node<'_>>,
        offered: &[Arc<Symbol>],
    ) -> Vec<Arc<Symbol>> {
        let mut symbols = self.semantics().unscoped_names(self.source().root(), typed, base);
        let mut seen: FxHashSet<_> = offered.iter().map(|it| it.name.clone()).collect();
        symbols.retain(|it| seen.insert(it.name.clone()));
        symbols
    }

    fn fields(&self, member: Node<'_>, record: &Record) -> Vec<Arc<Symbol>> {
        let base =
            ast::Member::cast(member).and_then(ast::Member::base).and_then(|base| record.of(base));
        let Some(ty) = base.map(|it| &it.operand.ty) else { return Vec::new() };
        let symbol = |field: &Field| match field.ty.shape() {
            Some(Shape::Routine(Procedural(method))) if method.name == field.name => method.clone(),
            _ => Arc::new(Symbol::of_field(self.source().dialect(), ty, field)),
        };
        ty.fields().unwrap_or_default().iter().map(symbol).collect()
    }

    /// What the module that a word names exports, unless the word means something else here.
    fn exports(&self, word: Token<'_>, record: &Record) -> Option<Arc<Scope>> {
        let name = Name::new(self.source().dialect(), word.text());
        let (outermost, own) = record.scopes.split_first()?;
        own.iter().all(|it| it.get(&name).is_none()).then_some(())?;
        let imported = outermost.imports.as_ref().and_then(|it| it.named.get(&name).cloned());
        imported.unwrap_or_else(|| self.semantics().library(word.text()))
    }

    fn is_typable(&self, symbol: &Symbol) -> bool {
        symbol.name.is_ordinary() && self.source().dialect().is_word(symbol.name.as_str())
    }

    /// Those of the innermost scope first.
    fn visible_symbols(&mut self, record: &Record, typed: TextRange) -> Vec<Arc<Symbol>> {
        let mut visible: FxHashMap<Name, Arc<Symbol>> = FxHashMap::default();
        // A variable that needs no declaration is in no scope, and is found where it is written.
        if self.semantics().has_implicit_variables() {
            let path = self.source().root().path_to(typed);
            let routine =
                path.iter().rfind(|it| it.kind() == SyntaxKind::Routine).map(|it| it.range());
            let mut offer = |symbol: &Arc<Symbol>, scope: ScopeId, is_nearby: bool| {
                let is_global = scope == ScopeId::File && symbol.owner == 0;
                if symbol.kind == SymbolKind::Variable && (is_global || is_nearby) {
                    visible.insert(symbol.name.clone(), symbol.clone());
                }
            };
            let (mentions, near) = (self.mentions_in(None), routine.unwrap_or(typed));
            for it in self.mentions_elsewhere(&mentions) {
                offer(&it.symbol, it.identity.scope, false);
            }
            mentions.each_symbol_away_from(near, |symbol, scope| offer(symbol, scope, false));
            for it in mentions.around(near).iter().filter(|it| !it.range.contains_range(typed)) {
                let is_nearby = routine.is_some_and(|routine| routine.contains_range(it.range));
                offer(&it.symbol, it.identity.scope, is_nearby);
            }
        }
        let declared = record.scopes.iter().flat_map(|scope| scope.symbols());
        visible.extend(
            declared.filter(|it| self.is_typable(it)).map(|it| (it.name.clone(), it.clone())),
        );
        let mut symbols: Vec<_> = visible.into_values().collect();
        symbols.sort_by(|a, b| (b.depth, a.name.as_str()).cmp(&(a.depth, b.name.as_str())));
        symbols
    }

    fn keywords(&self) -> impl Iterator<Item = Completion> {
        let dialect = self.source().dialect();
        dialect.keywords().map(move |word| {
            let operator = dialect
                .operators()
                .operators()
                .iter()
                .find(|it| it.spelling.eq_ignore_ascii_case(word));
            Completion {
                label: word.into(),
                kind: None,
                detail: operator.map(|it| it.meaning.into()),
                help: None,
            }
        })
    }
}

/// Whether to look for each one's comment, which takes a search of the text. Of very many, those that
/// start with what is typed come first.
fn worth_describing(symbols: &[Arc<Symbol>], typed: &str) -> Vec<bool> {
    const MOST: usize = 1_000;
    let mut order: Vec<_> = (0..symbols.len()).collect();
    order.sort_by_cached_key(|&it| !symbols[it].spelling.to_ascii_lowercase().starts_with(typed));
    let mut is_chosen = vec![false; symbols.len()];
    order.into_iter().take(MOST).for_each(|it| is_chosen[it] = true);
    is_chosen
}
