//! The first check of a large file. A routine learns nothing from the code around it, so a second
//! thread can check some into a cache of its own, from which the check proper then recalls them.

use std::sync::{LazyLock, Mutex};
use std::thread;

use fixity_syntax::{SyntaxKind, with_deep_stack};

use super::session::Session;
use super::{Request, Results};
use crate::check::Units;
use crate::lower;
use crate::model::*;

/// In bytes. Below this a thread costs about what it saves.
const LEAST_SIZE: u32 = 32 << 10;
/// Neighbours tend to call each other, and are best lowered by the same thread.
const BATCH: usize = 32;

impl Session<'_> {
    pub(super) fn check_routines_on_two_cores(&mut self) {
        static HAS_SECOND_CORE: LazyLock<bool> =
            LazyLock::new(|| thread::available_parallelism().is_ok_and(|it| it.get() > 1));
        let main = lower::main_unit(self.request.files, self.environment.clone());
        let is_first_check = self.results.checked.is_empty() && self.request.focus.is_none();
        if !is_first_check || main.range().len() < LEAST_SIZE.into() || !*HAS_SECOND_CORE {
            return;
        }
        let mut routines = Vec::new();
        self.collect_routines(&main, &mut routines);
        if routines.len() < 2 {
            return;
        }
        let batches = Mutex::new(routines.chunks(BATCH.min(routines.len() / 8).max(1)));
        let (request, environment) = (self.request, self.environment.clone());
        let (mut outlines, mut results) = (self.outlines.clone(), Results::default());
        thread::scope(|scope| {
            // If no thread can be started, this one gets every batch.
            _ = thread::Builder::new().spawn_scoped(scope, || {
                let mut second = Session::new(request, &mut outlines, &mut results, environment);
                with_deep_stack(|| {
                    second.check_batches(request, || batches.lock().ok()?.next_back())
                });
            });
            self.check_batches(request, || batches.lock().ok()?.next());
        });
        self.results.absorb(results);
    }

    /// The outermost ones.
    fn collect_routines(&mut self, unit: &Unit, routines: &mut Vec<Unit>) {
        for inner in self.lowered(unit).units() {
            let node = inner.tree.at(inner.start);
            match inner.kind {
                UnitKind::Routine => routines.push(inner.clone()),
                UnitKind::Statements
                    if node.kind() == SyntaxKind::Run && !self.names_in(node).is_empty() =>
                {
                    self.collect_routines(inner, routines)
                }
                _ => {}
            }
        }
    }

    fn check_batches<'u>(
        &mut self,
        request: Request<'_>,
        next: impl FnMut() -> Option<&'u [Unit]>,
    ) {
        for routine in std::iter::from_fn(next).flatten() {
            self.check(routine, &mut request.pass());
            self.relied.clear();
        }
    }
}
