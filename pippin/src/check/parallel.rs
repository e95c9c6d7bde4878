//! Work that may be shared among threads. No result depends on whether it is.

use rayon::prelude::*;

/// `work` for each item, in the items' order.
pub(crate) fn map<I: Send, R: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> R + Sync + Send,
) -> Vec<R> {
    items.into_iter().collect::<Vec<_>>().into_par_iter().map(work).collect()
}

pub(crate) fn threads() -> usize {
    rayon::current_num_threads()
}
