//! A stack for the stages that recurse, since a build script's own can be as small as 1 MB.

/// Enough for input at the nesting limits in a debug build.
const STACK_BYTES: usize = 16 << 20;

/// Runs `work` on a thread that has such a stack.
pub fn with_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, &work) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|p| std::panic::resume_unwind(p)),
            // Some targets have no threads.
            Err(_) => work(),
        }
    })
}
