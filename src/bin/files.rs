//! Reading files, fitting and exports, in a web worker.

fn main() {
    pfail::run_files_worker();
}
