//! The lowered form: what a routine does, with its names resolved and its order of evaluation
//! spelled out. Checking and running read this, and never the tree.
//!
//! Operands are evaluated in the order in which they are listed. A dialect that wants another order
//! evaluates one early with `Keep`, and uses it later with `Kept`.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use fixity_syntax::{NodeKey, TextRange, TextSize};

use super::{
    Accessor, Code, Depth, Diagnostic, Environment, Fact, FileIndex, Frame, Function, Manner,
    Mention, Name, Symbol, Type, Value, VariableId, key_of,
};

/// A routine, a file, or a stretch of a long list. Its ranges count from its own start.
#[derive(Default)]
pub(crate) struct Body {
    pub(crate) steps: Vec<Step>,
    pub(crate) lists: Vec<Id>,
    pub(crate) root: Id,
    /// What is wrong whether or not the code ever runs.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The names that it looked up. It stays true while they mean the same.
    pub(crate) uses: Vec<Name>,
    /// Whether it searched the scopes, so that any name in them may matter.
    pub(crate) uses_all_names: bool,
    /// Empty unless a feature asked.
    pub(crate) details: Details,
}

impl Body {
    /// Placed as in the file, if the body starts at `start`.
    pub(crate) fn mentions(&self, start: TextSize) -> impl Iterator<Item = Mention> {
        self.details
            .mentions
            .iter()
            .map(move |it| Mention { range: it.range + start, ..it.clone() })
    }

    pub(crate) fn units(&self) -> impl DoubleEndedIterator<Item = &Unit> {
        self.steps.iter().filter_map(|step| match &step.op {
            Op::Unit(unit) => Some(&**unit),
            _ => None,
        })
    }
}

/// What only features need.
#[derive(Default)]
pub(crate) struct Details {
    pub(crate) mentions: Vec<Mention>,
    /// Sentences for the hover of an expression.
    pub(crate) notes: Vec<(TextRange, String)>,
    /// The scopes in force in each stretch, outer stretches first.
    pub(crate) scopes: Vec<(TextRange, Environment)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Id(pub(crate) u32);

/// Some steps in a row of [`Body::lists`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct List {
    pub(crate) start: u32,
    pub(crate) len: u32,
}

pub(crate) struct Step {
    pub(crate) op: Op,
    /// As far as it is known without following values.
    pub(crate) ty: Type,
    pub(crate) range: TextRange,
    /// Whether it is the expression that is written at `range`, which hover and hints may ask about.
    pub(crate) is_written: bool,
    /// Whether it is a constant that has a name, whose value someone may well change.
    pub(crate) is_named: bool,
    /// Whether it is a `Sequence` of whole statements, between which a handler can resume.
    pub(crate) is_statement_list: bool,
    /// Whether an error was reported within it, so that it has no value.
    pub(crate) is_faulty: bool,
}

pub(crate) enum Op {
    // Values
    Constant(Value),
    /// A value that cannot be known, and why. The operands are checked; a run stops here.
    Unknown {
        why: &'static str,
        operands: List,
    },
    /// Fails whenever it is reached, as a literal that is too large does.
    Fault(Code, Box<str>),
    /// The same value, as in parentheses.
    Same(Id),
    /// The same value, with this step's type.
    Retyped(Id),
    /// `at` is the operator or the name, which warnings point to.
    Compute {
        function: Function,
        manner: Manner,
        operands: List,
        at: TextRange,
    },
    /// Whether a condition holds, or with `is_inverted` whether it does not.
    Test {
        condition: Id,
        is_inverted: bool,
    },
    /// The operand if the test holds. Otherwise it is skipped, and gives `Value::Nothing`.
    Lazily {
        test: Id,
        operand: Id,
    },
    /// Evaluates its operand, for `Kept` to give again.
    Keep(Id),
    /// The value of an earlier `Keep` in the same body.
    Kept(Id),
    Load(Id),
    /// A reference to a place. If it `is_written`, the call that takes it may store there.
    Address {
        place: Id,
        is_written: bool,
    },
    /// Evaluates the place, then the value, and gives the value.
    Store {
        place: Id,
        value: Id,
    },
    /// Evaluates the callee, then the arguments. It may change the variables of `reach` and further out.
    Call {
        callee: Id,
        arguments: List,
        reach: Depth,
    },
    /// A declared routine as a value.
    Routine(Callee),
    /// Code as a routine with no parameters. If `runs_here`, the built-in that takes it runs it any
    /// number of times; otherwise it runs at some other time.
    Closure {
        body: Id,
        runs_here: bool,
    },

    // Places
    Variable(Arc<Symbol>),
    /// The cells of a place from an offset on.
    Field {
        record: Id,
        offset: u32,
    },
    /// The same place, seen as one variant of a record.
    Variant {
        record: Id,
        variant: Variant,
    },
    /// One of a row of cells. The subscript must lie in `low..=high`.
    Element {
        array: Id,
        subscript: Id,
        low: i64,
        high: i64,
    },
    /// Where a pointer or a reference leads.
    Referent(Id),
    /// Like `Referent`, where it is known which variable the reference leads into.
    Opened {
        reference: Id,
        within: Within,
    },
    /// `whole` is a place or a value.
    Part {
        accessor: &'static Accessor,
        whole: Id,
        keys: List,
    },
    /// A place that a `Keep` of its `Address` has already evaluated.
    Pinned {
        keep: Id,
        place: Id,
    },

    // Control
    /// Gives the value of the last.
    Sequence(List),
    /// Tests and bodies by turns, then a body with no test if the count is odd. Runs the first whose
    /// test holds, and gives its value.
    Branch(List),
    /// Like `Branch`, but each body runs on into the next. `default` is entered if no test holds, and
    /// its own test is not looked at.
    Switch {
        arms: List,
        default: Option<u32>,
    },
    /// Repeats `before`, the body, `after` and `step`, until one of the two tests fails.
    Loop {
        before: Option<Id>,
        body: Id,
        after: Option<Id>,
        step: Option<Id>,
    },
    /// Runs the body for each ordinal from `first` to `last`, and leaves the counter unassigned.
    Count {
        counter: Id,
        first: Id,
        last: Id,
        is_downward: bool,
        body: Id,
    },
    /// What `Jump::Leave` leaves.
    Escapable {
        tag: Tag,
        body: Id,
    },
    Jump(Jump),
    /// A place that control may reach from anywhere. Without a symbol, only unread code leads there.
    Label(Option<VariableId>),
    /// The handler runs if the body has a fault.
    Try {
        body: Id,
        handler: Id,
    },
    /// Runs the body with a value on the stack of contexts, which names that are bound late consult.
    Within {
        context: Id,
        body: Id,
    },
    /// Runs only the first time that it is reached, as the start of a variable that lasts does.
    Once(Id),
    /// Code that is lowered by itself.
    Unit(Box<Unit>),
    /// The root of a routine's body.
    Definition(Box<Definition>),

    // What only checking sees, or only running
    /// Variables may have changed in ways that no other step shows.
    Forget(Forget),
    /// Code that may be interrupted or resumed anywhere, so that it can count on no value.
    Volatile(Id),
    /// Code that is checked and never run, such as the bounds in a type.
    CheckedOnly(Id),
    /// Housekeeping that changes no variable whose value is followed.
    RunOnly(Id),
    /// The same code in two forms, which share their parts: one that a check can see through, and
    /// one that does all that the language does.
    Twofold {
        checked: Id,
        run: Id,
    },
}

/// A declared routine, told from all others of its name.
#[derive(Clone, PartialEq)]
pub(crate) struct Callee {
    pub(crate) symbol: Arc<Symbol>,
    /// A digest of the names of the routines that it is declared in.
    pub(crate) home: u64,
}

impl Callee {
    /// `frames` are in force somewhere that can see the routine.
    pub(crate) fn new(symbol: Arc<Symbol>, frames: &[Frame]) -> Callee {
        let around = frames.iter().take(usize::from(symbol.depth) + 1).flat_map(|it| &it.routine);
        let home = around.fold(0, |home: u64, routine| key_of(&(home, routine.id())));
        Callee { symbol, home }
    }
}

/// The variable that a record lies in.
#[derive(Clone, PartialEq)]
pub(crate) struct Within {
    pub(crate) variable: Arc<Symbol>,
    /// The offsets of the fields that lead to it, if nothing else does.
    pub(crate) fields: Option<Arc<[u32]>>,
}

impl Hash for Within {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Symbol { storage, lifetime, .. } = *self.variable;
        (self.variable.id(), self.variable.ty(), storage, lifetime, &self.fields).hash(state);
    }
}

/// How a run tells which variant of a record was last stored into. Offsets count from the record's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    /// The cell that holds the number of the variant in use. The variants' own cells follow it.
    pub(crate) selector: u32,
    pub(crate) cells: u32,
    pub(crate) number: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Forget {
    Variable(VariableId),
    /// Every variable of this depth or an outer one, and all shared parts.
    UpTo(Depth),
    /// Every part that is `Parts::Shared`, whichever variable leads to it.
    SharedParts,
    /// Every variable, and all that is stored in the rest of the routine.
    Henceforth,
}

/// Tells an `Escapable` from the others around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tag(u64);

impl Tag {
    /// From any value of a dialect's own, such as a variant of an enum, with a loop's name or not.
    pub(crate) fn of(purpose: impl Fact) -> Tag {
        Tag(key_of(&purpose))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Jump {
    /// To the end of the innermost `Escapable` with this tag, in the same routine.
    Leave(Tag),
    /// To a label of this routine, or of one around it.
    To(VariableId),
    /// To a label of this routine, until `Back`.
    Subroutine(VariableId),
    Back,
    /// Out of the routine. In the main program it ends the run.
    Return,
    Finish,
    /// From a handler, to the start of the statement that failed.
    Retry,
    /// From a handler, to the end of the statement that failed.
    Resume,
}

/// A subtree with all that is needed to lower it, so that this can be put off, or saved by a cache.
#[derive(Clone)]
pub(crate) struct Unit {
    pub(crate) kind: UnitKind,
    pub(crate) tree: NodeKey,
    pub(crate) file: FileIndex,
    /// In its file.
    pub(crate) start: TextSize,
    pub(crate) environment: Environment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnitKind {
    /// They run where they stand.
    Statements,
    /// It runs when it is called. The step gives it as a value.
    Routine,
    /// The statements of a file.
    File,
}

pub(crate) struct Definition {
    /// What calls know it by.
    pub(crate) symbol: Option<Arc<Symbol>>,
    /// The depth of its own scope.
    pub(crate) depth: Depth,
    /// The variables that take the arguments, in order.
    pub(crate) parameters: Vec<Arc<Symbol>>,
    pub(crate) body: Id,
    /// Evaluated after the body, however that was left.
    pub(crate) result: Option<Id>,
}

impl Unit {
    pub(crate) fn range(&self) -> TextRange {
        self.tree.at(self.start).range()
    }
}

impl std::ops::Index<Id> for Body {
    type Output = Step;

    #[inline]
    fn index(&self, id: Id) -> &Step {
        &self.steps[id.0 as usize]
    }
}

impl Body {
    #[inline]
    pub(crate) fn list(&self, list: List) -> &[Id] {
        &self.lists[list.start as usize..][..list.len as usize]
    }

    pub(crate) fn is_place(&self, id: Id) -> bool {
        match self[id].op {
            Op::Same(inner) | Op::Retyped(inner) => self.is_place(inner),
            Op::Variable(_) | Op::Field { .. } | Op::Variant { .. } | Op::Element { .. } => true,
            Op::Referent(_) | Op::Opened { .. } | Op::Part { .. } | Op::Pinned { .. } => true,
            _ => false,
        }
    }

    /// The variable that a place is or lies in, and whether it is all of it.
    pub(crate) fn root_of(&self, mut place: Id) -> Option<(&Arc<Symbol>, bool)> {
        let mut is_whole = true;
        loop {
            match &self[place].op {
                Op::Variable(symbol) => return Some((symbol, is_whole)),
                Op::Opened { within, .. } => return Some((&within.variable, false)),
                Op::Same(inner) | Op::Retyped(inner) | Op::Pinned { place: inner, .. } => {
                    place = *inner
                }
                Op::Field { record: outer, .. }
                | Op::Variant { record: outer, .. }
                | Op::Element { array: outer, .. }
                | Op::Part { whole: outer, .. } => (place, is_whole) = (*outer, false),
                _ => return None,
            }
        }
    }

    /// The step that stands for a place in the text, if one does.
    pub(crate) fn written_place(&self, place: Id) -> Option<Id> {
        match self[place].op {
            _ if self[place].is_written => Some(place),
            Op::Same(inner) | Op::Retyped(inner) | Op::Pinned { place: inner, .. } => {
                self.written_place(inner)
            }
            _ => None,
        }
    }

    /// Where a place lies, if that is in a variable.
    pub(crate) fn within(&self, place: Id) -> Option<Within> {
        match &self[place].op {
            Op::Variable(variable) => {
                Some(Within { variable: variable.clone(), fields: Some(Arc::default()) })
            }
            Op::Opened { within, .. } => Some(within.clone()),
            Op::Same(inner) | Op::Retyped(inner) => self.within(*inner),
            Op::Field { record, offset } => self.within(*record).map(|outer| Within {
                fields: outer.fields.map(|it| it.iter().chain([offset]).copied().collect()),
                ..outer
            }),
            _ => Some(Within { variable: self.root_of(place)?.0.clone(), fields: None }),
        }
    }

    /// Whether a place is or lies in what a pointer leads to.
    pub(crate) fn is_through_pointer(&self, place: Id) -> bool {
        match self[place].op {
            Op::Same(inner)
            | Op::Retyped(inner)
            | Op::Pinned { place: inner, .. }
            | Op::Part { whole: inner, .. } => self.is_through_pointer(inner),
            Op::Field { record: outer, .. }
            | Op::Variant { record: outer, .. }
            | Op::Element { array: outer, .. } => self.is_through_pointer(outer),
            ref op => matches!(op, Op::Referent(_)),
        }
    }

    /// The steps directly within one.
    pub(crate) fn each_child(&self, id: Id, mut visit: impl FnMut(Id)) {
        let none = List::default();
        let (ids, list) = match &self[id].op {
            Op::Constant(_) | Op::Fault(..) | Op::Kept(_) | Op::Routine(_) | Op::Variable(_) => {
                return;
            }
            Op::Pinned { .. } | Op::Jump(_) | Op::Label(_) | Op::Unit(_) | Op::Forget(_) => return,
            Op::Same(it) | Op::Retyped(it) | Op::Keep(it) | Op::Load(it) | Op::Referent(it) => {
                return visit(*it);
            }
            Op::Once(it) | Op::Volatile(it) | Op::CheckedOnly(it) | Op::RunOnly(it) => {
                return visit(*it);
            }
            Op::Test { condition: it, .. } | Op::Address { place: it, .. } => return visit(*it),
            Op::Opened { reference: it, .. } | Op::Twofold { checked: it, .. } => {
                return visit(*it);
            }
            Op::Closure { body: it, .. } | Op::Escapable { body: it, .. } => return visit(*it),
            Op::Field { record: it, .. } | Op::Variant { record: it, .. } => return visit(*it),
            Op::Lazily { test: a, operand: b }
            | Op::Store { place: a, value: b }
            | Op::Element { array: a, subscript: b, .. }
            | Op::Try { body: a, handler: b }
            | Op::Within { context: a, body: b } => ([Some(*a), Some(*b), None, None], none),
            Op::Unknown { operands: list, .. } | Op::Compute { operands: list, .. } => {
                ([None; 4], *list)
            }
            Op::Sequence(list) | Op::Branch(list) | Op::Switch { arms: list, .. } => {
                ([None; 4], *list)
            }
            Op::Call { callee: it, arguments: list, .. }
            | Op::Part { whole: it, keys: list, .. } => ([Some(*it), None, None, None], *list),
            Op::Loop { before, body, after, step } => ([*before, Some(*body), *after, *step], none),
            Op::Count { counter, first, last, body, .. } => {
                ([*counter, *first, *last, *body].map(Some), none)
            }
            Op::Definition(it) => ([Some(it.body), it.result, None, None], none),
        };
        ids.into_iter().flatten().chain(self.list(list).iter().copied()).for_each(visit);
    }
}
