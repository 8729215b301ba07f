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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_task_runs_once_and_results_are_in_order_for_any_number_of_threads() {
        for threads in [1, 2, 5] {
            for numbers in [3..3, 3..4, 3..200] {
                let mut sums = vec![0; threads];
                let squares = parallel_map(&mut sums, numbers.clone(), |sum, n| {
                    *sum += n;
                    // Lets another thread take the next task.
                    std::thread::yield_now();
                    n * n
                });
                assert_eq!(squares, numbers.clone().map(|n| n * n).collect::<Vec<_>>());
                assert_eq!(sums.iter().sum::<u64>(), numbers.sum::<u64>());
            }
        }
    }

    #[test]
    #[should_panic(expected = "task 7")]
    fn a_panic_in_a_task_reaches_the_caller() {
        parallel_map(&mut [(); 2], 0..10, |(), n| assert!(n != 7, "task {n}"));
    }
}
