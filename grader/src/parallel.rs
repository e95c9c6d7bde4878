//! Work that may be shared among threads. No result depends on whether it is.

/// `work` for each item, in the items' order.
pub(crate) fn map<I: Send, R: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> R + Sync + Send,
) -> Vec<R> {
    #[cfg(feature = "threads")]
    use rayon::prelude::*;
    #[cfg(feature = "threads")]
    let items = items.into_iter().collect::<Vec<_>>().into_par_iter();
    #[cfg(not(feature = "threads"))]
    let items = items.into_iter();
    items.map(work).collect()
}

#[cfg(feature = "threads")]
pub(crate) use rayon::current_num_threads as threads;

#[cfg(not(feature = "threads"))]
pub(crate) fn threads() -> usize {
    1
}
