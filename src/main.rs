fn main() -> std::process::ExitCode {
    haarc::run_command_line()
}
