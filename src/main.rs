#[global_allocator]
static ALLOCATOR: haarc::RefusingAllocator = haarc::RefusingAllocator;

fn main() -> std::process::ExitCode {
    haarc::run_command_line()
}
