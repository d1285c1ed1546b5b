//! Who has a document's analysis next. Work on the whole file makes way for what a person waits for.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(super) struct Turns {
    state: Mutex<State>,
    calm: Condvar,
}

#[derive(Default)]
struct State {
    /// How many urgent requests are under way or waiting.
    urgent: usize,
    /// The flags that stop the patient ones under way.
    patient: Vec<Arc<AtomicBool>>,
}

impl Turns {
    /// Stops all patient work, and keeps it waiting until `work` is done.
    pub(super) fn urgently<T>(&self, work: impl FnOnce() -> T) -> T {
        /// So that a panic does not keep the others waiting for ever.
        struct Turn<'a>(&'a Turns);
        impl Drop for Turn<'_> {
            fn drop(&mut self) {
                self.0.state().urgent -= 1;
                self.0.calm.notify_all();
            }
        }
        let mut state = self.state();
        state.urgent += 1;
        state.patient.drain(..).for_each(|it| it.store(true, Ordering::SeqCst));
        drop(state);
        let _turn = Turn(self);
        work()
    }

    /// Starts `work` once nothing urgent is under way. `None` if `stop` was set before it ended,
    /// which it must heed.
    pub(super) fn patiently<T>(
        &self,
        stop: &Arc<AtomicBool>,
        work: impl FnOnce() -> T,
    ) -> Option<T> {
        let waited = self.calm.wait_while(self.state(), |it| it.urgent > 0);
        waited.unwrap_or_else(PoisonError::into_inner).patient.push(stop.clone());
        let outcome = work();
        self.state().patient.retain(|it| !Arc::ptr_eq(it, stop));
        (!stop.load(Ordering::SeqCst)).then_some(outcome)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_patient_work_that_is_under_way_is_stopped() {
        let (turns, stop) = (Turns::default(), Arc::default());
        assert_eq!(turns.patiently(&stop, || 1), Some(1));
        turns.urgently(|| ());
        assert!(!stop.load(Ordering::SeqCst));
        assert_eq!(turns.patiently(&stop, || turns.urgently(|| 2)), None);
    }
}
