fn main() -> std::process::ExitCode {
    pfail::run_command_line()
}
