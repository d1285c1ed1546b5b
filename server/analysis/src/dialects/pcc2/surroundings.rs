//! What a statement stands in. Checks are cached by node, so this is kept in marks on scopes.

use fixity_syntax::Node;

use crate::checker::Checker;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Surrounding {
    Sub,
    Function,
    Hook,
    Loop,
    /// An object whose properties hide any variables of the same names.
    Object,
}

impl Surrounding {
    /// The kinds of code that run in a frame of their own.
    const BODIES: [Surrounding; 3] = [Surrounding::Sub, Surrounding::Function, Surrounding::Hook];

    pub(super) fn marker(self) -> &'static str {
        match self {
            Surrounding::Sub => "in sub",
            Surrounding::Function => "in function",
            Surrounding::Hook => "in hook",
            Surrounding::Loop => "in loop",
            Surrounding::Object => "in object",
        }
    }

    pub(super) fn enter(
        self,
        checker: &mut Checker<'_>,
        within: Node<'_>,
        check: impl FnOnce(&mut Checker<'_>),
    ) {
        checker.with_marker(self.marker(), within, check);
    }

    /// Whether the code stands in one of these, with no routine or hook in between.
    pub(super) fn is_open(self, checker: &mut Checker<'_>) -> bool {
        checker.is_marked(self.marker())
            && innermost(checker, Surrounding::BODIES.into_iter().chain([self])) == Some(self)
    }

    /// The routine or hook that the code belongs to. `None` is the file itself.
    pub(super) fn body(checker: &mut Checker<'_>) -> Option<Surrounding> {
        innermost(checker, Surrounding::BODIES)
    }
}

fn innermost(
    checker: &mut Checker<'_>,
    kinds: impl IntoIterator<Item = Surrounding>,
) -> Option<Surrounding> {
    let with_depth = |kind: Surrounding| Some((kind, checker.depth_of_mark(kind.marker())?));
    kinds.into_iter().filter_map(with_depth).max_by_key(|&(_, depth)| depth).map(|(kind, _)| kind)
}
