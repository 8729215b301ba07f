//! The solvers, in a web worker.

fn main() {
    pfail::run_worker();
}
