//! The rules of indentation, for typing and for formatting: what each line is laid out from.

use crate::SyntaxKind::{
    self, Arm, Binding, Block, Choices, Clause, Command, Condition, Declaration, Declarator,
    Heading, If, Include, Keyword, List, Loop, LoopSetup, LoopStep, Name, Punctuation, Raw,
    RecordType, Routine, Run, Select, Switch, Try, With,
};
use crate::{Element, Node, Source, TextSize, Token};

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) role: Role,
    /// A place in the line that this one is laid out from, or none for the left edge.
    pub(super) anchor: Option<TextSize>,
    /// The `begin` or the like that ends the anchor's heading.
    pub(super) opener: Option<TextSize>,
    /// What some authors line it up with instead.
    pub(super) partner: Option<TextSize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Level,
    Within,
    /// Level or within, as the author likes.
    Taste(Taste),
    /// The rest of a statement.
    Continuation,
    /// Likewise, but it may stand level with the start, as a bracket or `then` does.
    Loose,
    /// Text in another language.
    Verbatim,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Taste {
    /// A `begin` or `{` under a statement's heading.
    Opener,
    /// The same under the label of a case.
    OpenerOfCase,
    /// A statement under an opener that is itself indented.
    UnderIndentedOpener,
    Case,
    /// The `else` of a Pascal `case`.
    Otherwise,
    /// An `if` on the line after its `else`.
    ElseIf,
    /// A word like `else` or `private`, in a construct of this kind.
    Divider(SyntaxKind),
    /// The end of a construct of this kind, whose opener has no line of its own.
    Closer(SyntaxKind),
    /// A section, routine or body of this kind, as a part of a routine or of the file.
    Part {
        kind: SyntaxKind,
        is_local: bool,
    },
}

impl Role {
    /// For an author who has shown no taste.
    pub(super) fn is_usually_within(self) -> bool {
        use Taste::{Case, ElseIf, OpenerOfCase, Otherwise, Part, UnderIndentedOpener};
        matches!(
            self,
            Role::Within
                | Role::Verbatim
                | Role::Taste(Case | ElseIf | OpenerOfCase | Otherwise | UnderIndentedOpener)
                | Role::Taste(Part { kind: Routine, is_local: true })
        )
    }

    fn from(self, anchor: impl Into<Option<TextSize>>) -> Place {
        Place { role: self, anchor: anchor.into(), opener: None, partner: None }
    }
}

/// A node around a token, with what it holds before that token.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub(super) node: Node<'a>,
    /// Its last word that starts a part, such as `else`.
    lead: Option<Token<'a>>,
    last_child: Option<Node<'a>>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(node: Node<'a>) -> Frame<'a> {
        Frame { node, lead: None, last_child: None }
    }

    /// Takes note of a child that lies before the token.
    pub(super) fn pass(&mut self, child: Element<'a>, source: &Source) {
        match child {
            Element::Node(node) => self.last_child = Some(node),
            // Within a line of a class, a keyword only qualifies a member.
            Element::Token(word) if word.kind() == Keyword || word.is("{") => {
                if self.kind() != RecordType || source.starts_line(word.range().start()) {
                    self.lead = Some(word);
                }
            }
            Element::Token(_) => {}
        }
    }

    pub(super) fn kind(&self) -> SyntaxKind {
        self.node.kind()
    }

    fn start(&self) -> TextSize {
        self.node.range().start()
    }

    fn lead_start(&self) -> Option<TextSize> {
        self.lead.map(|it| it.range().start())
    }
}

/// The nodes that began before `first`, and those that begin with it.
pub(super) fn split_at_token<'f, 'a>(
    frames: &'f [Frame<'a>],
    first: Token<'_>,
) -> (&'f [Frame<'a>], &'f [Frame<'a>]) {
    let starts_here = |it: &Frame<'_>| it.kind() != List && it.start() == first.range().start();
    frames.split_at(frames.iter().position(starts_here).unwrap_or(frames.len()))
}

impl Source {
    /// For the first token of code on a line. `frames` leaves out runs and groups.
    pub(super) fn place_of(&self, frames: &[Frame<'_>], first: Token<'_>) -> Place {
        let (around, started) = split_at_token(frames, first);
        let Some((holder, outside)) = around.split_last() else { return Role::Level.from(None) };
        let item = started.first().map(|it| it.node);
        let place = match item {
            _ if first.kind() == Raw => self.in_construct(Role::Verbatim, around),
            _ if holder.kind() == List => self.in_list(holder.node, outside, item),
            Some(item) => self.of_part(around, holder, item, first),
            None => self.of_word(around, holder, first),
        };
        // In `type r = record`, the record's lines may hang from its name.
        match outside.last().filter(|it| it.kind() == Declarator).map(Frame::start) {
            Some(name)
                if holder.kind() == RecordType
                    && place.anchor == Some(holder.start())
                    && !self.starts_line(name)
                    && self.line_of(name) == self.line_of(holder.start()) =>
            {
                Place { opener: place.anchor, anchor: Some(name), ..place }
            }
            _ => place,
        }
    }

    /// `outside` is the path to the construct that holds the list.
    fn in_list(&self, list: Node<'_>, outside: &[Frame<'_>], item: Option<Node<'_>>) -> Place {
        // The parts of a unit are lists that stand directly in the file's.
        let owner = outside.last().filter(|it| it.kind() != List);
        let holds_sections =
            self.dialect().grammar().has_sections && owner.is_none_or(|it| it.kind() == Routine);
        let anchor = owner.map(Frame::start);
        if !holds_sections {
            return match owner {
                Some(_) => Place {
                    partner: first_item(list).map(|it| it.range().start()),
                    ..self.in_construct(Role::Within, outside)
                },
                None => Role::Level.from(None),
            };
        }
        let kind = item.and_then(|item| match item.kind() {
            Declaration if item.child(Include).is_some() => Some(Include),
            // The heading of the program.
            Declaration if item.child(Declarator).is_none() => None,
            Routine if owner.is_none() && item.children().nth(1).is_none() => Some(Heading),
            kind => Some(kind),
        });
        let taste = |kind| Role::Taste(Taste::Part { kind, is_local: owner.is_some() });
        kind.map_or(Role::Level, taste).from(anchor)
    }

    /// For a line that starts with `item`, a child of `holder`.
    fn of_part(
        &self,
        around: &[Frame<'_>],
        holder: &Frame<'_>,
        item: Node<'_>,
        first: Token<'_>,
    ) -> Place {
        let opens_with_keyword = item.tokens().next().is_some_and(|it| it.range() == first.range());
        let as_first_of_its_kind = |role| Place {
            partner: holder.node.child(item.kind()).map(|it| it.range().start()),
            ..self.in_construct(role, around)
        };
        match (holder.kind(), item.kind()) {
            (Select, Arm) if first.is("else") || first.is("otherwise") => {
                as_first_of_its_kind(Role::Taste(Taste::Otherwise))
            }
            (Select | Switch, Arm) => as_first_of_its_kind(Role::Taste(Taste::Case)),
            (Declaration, Declarator | Clause) | (RecordType, _) => {
                as_first_of_its_kind(Role::Within)
            }
            (If | Try, Arm) if opens_with_keyword => {
                self.as_taste(Taste::Divider(holder.kind())).from(holder.start())
            }
            (Loop, Condition | LoopStep) if opens_with_keyword => {
                self.as_taste(Taste::Closer(Loop)).from(holder.start())
            }
            // Pascal's `else` stands before its arm, which is then only a statement.
            (If, Arm) if item.child(Condition).is_none() => {
                let is_block = item.child(Block).is_some();
                let role = if is_block { Role::Taste(Taste::Opener) } else { Role::Within };
                role.from(holder.lead_start())
            }
            (Arm | Loop | With, Block) => {
                let is_case = holder.node.child(Choices).is_some();
                let taste = if is_case { Taste::OpenerOfCase } else { Taste::Opener };
                self.in_construct(Role::Taste(taste), around)
            }
            (Routine, kind @ (Block | Declaration)) => {
                Role::Taste(Taste::Part { kind, is_local: true }).from(holder.start())
            }
            // A macro may be the head of this statement, or a statement of its own.
            (Loop, _) if holder.last_child.is_some_and(|it| it.kind() == Name) => {
                Role::Loose.from(holder.start())
            }
            (Declarator, Binding) => Role::Loose.from(holder.start()),
            (_, Choices | Clause | Condition | LoopSetup | LoopStep) => continuation(around, first),
            (Arm | Loop | With | Routine, kind) if !kind.is_expression() => {
                self.in_construct(Role::Within, around)
            }
            _ => continuation(around, first),
        }
    }

    /// For a line that starts with a token of `holder` itself, such as `end`, `else` or `)`.
    fn of_word(&self, around: &[Frame<'_>], holder: &Frame<'_>, first: Token<'_>) -> Place {
        let kind = holder.kind();
        let follows_list = holder.last_child.is_some_and(|it| it.kind() == List);
        match kind {
            Switch if first.is("{") => Role::Taste(Taste::Opener).from(holder.start()),
            Block | Switch if first.is("}") => self.closer(around, holder),
            _ if first.kind() == Punctuation && !follows_list => continuation(around, first),
            If if first.is("if") => Role::Taste(Taste::ElseIf).from(holder.lead_start()),
            If if first.is("else") => self.bare_else(holder),
            Block | Select | Try | RecordType if first.is("end") => self.closer(around, holder),
            Loop | With | RecordType => self.as_taste(Taste::Divider(kind)).from(holder.start()),
            Block | If | Select | Try | Routine => Role::Level.from(holder.start()),
            Command | Declaration if follows_list || first.is("end") => {
                Role::Level.from(holder.start())
            }
            _ => continuation(around, first),
        }
    }

    fn closer(&self, around: &[Frame<'_>], holder: &Frame<'_>) -> Place {
        if holder.kind() == RecordType {
            return Role::Taste(Taste::Closer(RecordType)).from(holder.start());
        }
        let place = self.in_construct(Role::Level, around);
        let has_opener_above = matches!(holder.kind(), Block | Switch)
            && place.opener.is_none()
            && holder.lead_start().is_some_and(|it| self.starts_line(it));
        match has_opener_above {
            true => place,
            false => Place { role: self.as_taste(Taste::Closer(holder.kind())), ..place },
        }
    }

    /// Pascal's `else`, which belongs to the last `if` of the chain.
    fn bare_else(&self, chain: &Frame<'_>) -> Place {
        let last_if = chain.lead_start().unwrap_or(chain.start());
        let follows_else = last_if != chain.start() && !self.starts_line(last_if);
        let role = if follows_else { Role::Level } else { Role::Taste(Taste::Divider(If)) };
        let then = chain.last_child.and_then(|arm| arm.token(Keyword));
        Place { partner: then.map(|it| it.range().start()), ..role.from(last_if) }
    }

    /// Where a block is a run of lines, nobody indents the words that divide and close it.
    fn as_taste(&self, taste: Taste) -> Role {
        if self.dialect().grammar().line_based { Role::Level } else { Role::Taste(taste) }
    }

    /// Laid out from the last construct of `path`. A block that opens at the end of a heading
    /// belongs to the line where the heading starts.
    fn in_construct(&self, role: Role, path: &[Frame<'_>]) -> Place {
        match path {
            [outside @ .., block]
                if block.kind() == Block
                    && outside
                        .last()
                        .is_some_and(|it| matches!(it.kind(), Arm | Loop | Routine | With))
                    && !self.starts_line(block.start()) =>
            {
                Place { opener: Some(block.start()), ..role.from(self.heading_of(outside)) }
            }
            _ => role.from(self.heading_of(path)),
        }
    }

    fn heading_of(&self, path: &[Frame<'_>]) -> Option<TextSize> {
        let (construct, outside) = path.split_last()?;
        let has_free_lines = !self.dialect().grammar().line_based;
        let own_line = construct.lead_start().filter(|it| has_free_lines && self.starts_line(*it));
        let has_no_word = construct.kind() == Arm
            && matches!(construct.node.elements().next(), Some(Element::Node(_)));
        own_line.or(match outside.last() {
            Some(chain) if has_no_word && chain.kind() == If => {
                chain.lead_start().or(Some(chain.start()))
            }
            Some(chain) if has_no_word && chain.kind() == Try => Some(chain.start()),
            _ => Some(construct.start()),
        })
    }
}

fn continuation(around: &[Frame<'_>], first: Token<'_>) -> Place {
    let is_part = |pair: &&[Frame<'_>]| match (pair[0].kind(), pair[1].kind()) {
        (If, Arm) | (Select | Switch, Arm) => true,
        (_, Choices | Condition | LoopSetup | LoopStep) => false,
        (holder, _) => {
            matches!(holder, List | Arm | Loop | With | Routine | Declaration | RecordType)
        }
    };
    let statement = around.windows(2).rfind(is_part).map(|pair| pair[1].start());
    let is_bracket = matches!(first.text(), "(" | ")" | "[" | "]" | "{" | "}");
    let is_list = matches!(around.last().map(Frame::kind), Some(Clause | Command | Declarator));
    let may_be_level = first.kind() == Keyword || (is_bracket && (is_list || !first.is("(")));
    if may_be_level { Role::Loose } else { Role::Continuation }.from(statement)
}

fn first_item(list: Node<'_>) -> Option<Node<'_>> {
    list.children().find_map(|it| if it.kind() == Run { first_item(it) } else { Some(it) })
}
