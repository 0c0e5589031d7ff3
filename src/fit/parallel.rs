//! Work on many examples at once. The results do not depend on how many threads there are.

use std::sync::Mutex;
use std::thread;

use crate::base::sort::StableSort;

/// Like `items.map(work).collect()`, on every processor.
pub(super) fn map<I, U>(items: I, work: impl Fn(I::Item) -> U + Sync) -> Vec<U>
where
    I: ExactSizeIterator + Send,
    U: Send,
{
    if items.len() < 2 {
        return items.map(work).collect();
    }
    let threads = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(items.len());
    let queue = Mutex::new(items.enumerate());
    let take = || queue.lock().ok()?.next();
    let worker = || Vec::from_iter(std::iter::from_fn(take).map(|(index, it)| (index, work(it))));
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
        let helpers = Vec::from_iter((1..threads).filter_map(spawn));
        let mut results = worker();
        for helper in helpers {
            results.extend(
                helper
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        results
    });
    results.stable_sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
