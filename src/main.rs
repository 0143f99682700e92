fn main() -> std::process::ExitCode {
    lurelight::run()
}
