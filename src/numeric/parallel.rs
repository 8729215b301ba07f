//! Numbered tasks over threads, with the results in order.

use std::sync::Mutex;

/// Runs `task` on each number, giving every thread one of `states`. A browser worker has one state.
pub fn parallel_map<S: Send, T: Send>(
    states: &mut [S],
    numbers: std::ops::Range<u64>,
    task: impl Fn(&mut S, u64) -> T + Sync,
) -> Vec<T> {
    if cfg!(target_arch = "wasm32") || states.len() == 1 || numbers.end - numbers.start == 1 {
        return numbers.map(|number| task(&mut states[0], number)).collect();
    }
    let queue = Mutex::new(numbers);
    let next = || queue.lock().ok()?.next();
    let work = |state: &mut S| std::iter::from_fn(next).map(|n| (n, task(state, n))).collect::<Vec<_>>();
    let mut done: Vec<(u64, T)> = std::thread::scope(|scope| {
        let threads: Vec<_> = states.iter_mut().map(|state| scope.spawn(|| work(state))).collect();
        let join = |thread: std::thread::ScopedJoinHandle<_>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().flat_map(join).collect()
    });
    done.sort_by_key(|(number, _)| *number);
    done.into_iter().map(|(_, result)| result).collect()
}
