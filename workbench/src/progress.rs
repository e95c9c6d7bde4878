//! How long work tells of its progress, and learns that it should pause.

/// Whoever waits for a run or a proof. `()` is nobody, and never pauses it.
pub trait Progress: Send + Sync {
    /// Called now and then, with the amount of work done and the amount known of.
    fn report(&self, _done: u64, _total: u64) {}

    /// Asked after each small piece of work. Paused work can be resumed.
    fn should_pause(&self) -> bool {
        false
    }
}

impl Progress for () {}
