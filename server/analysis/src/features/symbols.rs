//! The outline of a file: what it declares, nested as it is written.

use std::collections::VecDeque;

use fixity_syntax::{Element, Node, SyntaxKind, TextRange, TextSize, with_deep_stack};

use crate::grouping::one_line;
use crate::mentions::UnitMentions;
use crate::model::{Access, Declared, Listed, Symbol};
use crate::{Analysis, SymbolKind};

impl Analysis {
    pub fn symbols(&mut self) -> Vec<Declared> {
        self.first_symbols(usize::MAX)
    }

    /// The outline, cut off at about so many entries.
    #[doc(hidden)]
    pub fn first_symbols(&mut self, most: usize) -> Vec<Declared> {
        let (mentions, mut all) = (self.mentions_in(None), Vec::new());
        let mut pending = vec![(TextSize::default(), &*mentions.root)];
        while let Some((start, unit)) =
            pending.pop().filter(|_| all.len() < most && !self.is_cancelled())
        {
            let listed = unit.listed.get_or_init(|| with_deep_stack(|| self.listed_in(unit)));
            all.extend(
                listed.iter().take(most).map(|it| (it.symbol.name_range + start, start, it)),
            );
            let first = pending.len();
            pending.extend(unit.inner(start));
            pending[first..].reverse();
        }
        all.sort_by_key(|(name, _, it)| (name.start(), it.is_from_tree));
        all.dedup_by(|(name, _, it), (earlier, ..)| it.is_from_tree && name == earlier);

        let mut outline = Vec::new();
        for (name_range, start, Listed { symbol, .. }) in all {
            let range = symbol.range + start;
            nest(&mut outline, Declared { range, name_range, ..symbol.clone() }, 0);
        }
        outline
    }

    fn listed_in(&self, unit: &UnitMentions) -> Box<[Listed]> {
        let start = TextSize::default();
        let declarations = unit.own(start).filter(|(_, symbol, access)| {
            *access == Access::Declaration
                && !matches!(symbol.kind, SymbolKind::Parameter | SymbolKind::Label)
        });
        let mut lister = Lister {
            analysis: self,
            declarations: declarations.map(|(name, symbol, _)| (name, symbol)).collect(),
            inner: unit.inner(start).map(|(start, it)| it.node(start)).collect(),
            path: Vec::new(),
            listed: Vec::new(),
        };
        lister.visit(unit.node(start));
        lister.listed.into()
    }
}

/// Goes once through a unit, without those within it.
struct Lister<'a> {
    analysis: &'a Analysis,
    /// These two hold what is still ahead, in order.
    declarations: VecDeque<(TextRange, &'a Symbol)>,
    inner: VecDeque<Node<'a>>,
    path: Vec<Node<'a>>,
    listed: Vec<Listed>,
}

impl<'a> Lister<'a> {
    fn visit(&mut self, node: Node<'a>) {
        self.path.push(node);
        for (name, kind, written) in members_in(node) {
            let detail = one_line(written).trim_end_matches(';').into();
            let symbol = declared(&[node, written, name], name.range(), kind, detail);
            self.listed.push(Listed { symbol, is_from_tree: true });
        }
        for child in node.children() {
            self.list_up_to(child.range().start());
            while self.inner.pop_front_if(|it| it.range().start() < child.range().start()).is_some()
            {
            }
            let declares =
                self.declarations.front().is_some_and(|it| it.0.start() < child.range().end());
            if self.inner.front() != Some(&child) && (declares || !child.kind().is_expression()) {
                self.visit(child);
            }
        }
        self.list_up_to(node.range().end());
        self.path.pop();
    }

    fn list_up_to(&mut self, end: TextSize) {
        while let Some((name, symbol)) = self.declarations.pop_front_if(|it| it.0.end() <= end) {
            let symbol = declared(&self.path, name, symbol.kind, self.analysis.detail(symbol));
            self.listed.push(Listed { symbol, is_from_tree: false });
        }
    }
}

/// `path` leads to the name.
fn declared(
    path: &[Node<'_>],
    name_range: TextRange,
    kind: SymbolKind,
    detail: String,
) -> Declared {
    use SyntaxKind::{Binding, Clause, Declaration, Declarator, Heading, Let, Routine};
    // A method's body is listed with its type's name.
    let owner = match path[..] {
        [.., heading, _] if heading.kind() == Heading => {
            heading.child(Clause).filter(|it| it.range().end() == name_range.start())
        }
        _ => None,
    };
    let range = match path[..] {
        [.., routine, heading, name]
            if (routine.kind(), heading.kind(), name.kind()) == (Routine, Heading, Binding) =>
        {
            routine.range()
        }
        // Names that share a declarator must not contain each other.
        [.., holder, _]
            if matches!(holder.kind(), Declarator | Declaration | Let)
                && holder.children_of(Binding).take(2).count() == 1 =>
        {
            holder.range()
        }
        _ => name_range,
    };
    let kind = match path[..] {
        [.., heading, _] if heading.kind() == Heading && kind == SymbolKind::Field => {
            kind_of_member(heading)
        }
        _ => kind,
    };
    let spelled = owner.map_or(name_range, |it| it.range().cover(name_range));
    let holder = path.iter().rfind(|it| it.range().contains_range(spelled));
    let tokens =
        holder.into_iter().flat_map(|it| it.descendants_in(spelled)).filter_map(Element::token);
    let name = tokens
        .filter_map(|it| Some(&it.text()[it.range().intersect(spelled)? - it.range().start()]))
        .collect();
    Declared {
        name,
        kind,
        detail,
        range: range.cover(name_range),
        name_range,
        children: Vec::new(),
    }
}

/// The members of a type, or the method that a routine is, each with the node that declares it. Those
/// of a type that is not modelled have no symbol, and are known only from the tree.
fn members_in(node: Node<'_>) -> impl Iterator<Item = (Node<'_>, SymbolKind, Node<'_>)> {
    use SyntaxKind::{Binding, Clause, Heading, RecordType, Routine};
    let is_member = move |part: &Node<'_>| {
        node.kind() == RecordType || (part.kind() == Heading && part.child(Clause).is_some())
    };
    let parts = matches!(node.kind(), RecordType | Routine).then(|| node.children());
    parts.into_iter().flatten().filter(is_member).flat_map(|part| {
        part.children_of(Binding).map(move |name| (name, kind_of_member(part), part))
    })
}

fn kind_of_member(member: Node<'_>) -> SymbolKind {
    match member.kind() {
        SyntaxKind::Heading if member.children().any(|it| it.kind().is_type()) => {
            SymbolKind::Function
        }
        SyntaxKind::Heading => SymbolKind::Procedure,
        _ => SymbolKind::Field,
    }
}

/// Deeper levels are flattened, since clients limit how far JSON may nest.
fn nest(outline: &mut Vec<Declared>, symbol: Declared, depth: usize) {
    const DEEPEST: usize = 16;
    match outline.last_mut() {
        Some(last) if last.range.contains_range(symbol.range) && depth < DEEPEST => {
            nest(&mut last.children, symbol, depth + 1)
        }
        _ => outline.push(symbol),
    }
}
