//! The `needles` program.

/// A frame makes thousands of small allocations, and the C library's allocator took a seventh of its time.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    martensite_needles::run()
}
