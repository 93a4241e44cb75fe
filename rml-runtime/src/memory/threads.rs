//! What the runtime may assume of threads.
//!
//! The destructor of a user's thread-local can run rules after ours are gone. So each thread-local
//! of this crate either has no destructor, or is reached by `try_with`.

/// Whether a thread-local without a destructor keeps its value for as long as its thread runs.
///
/// Where they are kept under keys of the system, as on Android, each is freed in its turn, and a
/// later destructor finds it as new. Stable Rust does not tell, so these are the targets known to
/// be of the first kind. Safety does not rest on the list: a mistake would only lose free cells.
pub(crate) const LOCALS_LAST: bool = cfg!(any(
    all(target_os = "linux", any(target_env = "gnu", target_env = "musl"), not(target_abi = "x32")),
    all(windows, target_env = "msvc", target_vendor = "pc"),
    all(target_family = "wasm", not(target_feature = "atomics")),
    target_vendor = "apple",
    target_os = "freebsd",
    target_os = "netbsd",
    target_os = "fuchsia",
    // An executable exits before any destructor runs.
    rml_standalone,
));

/// Whether this is known to be the thread with which the process ends. Its name proves nothing.
pub(super) fn is_main() -> bool {
    let own = std::process::id().to_string();
    std::fs::read_link("/proc/thread-self").is_ok_and(|task| task.ends_with(own))
}

/// Declares a thread-local without a destructor that rules reach all the time.
macro_rules! hot_local {
    ($visibility:vis static $name:ident: $type:ty = $value:expr;) => {
        #[cfg(not(rml_standalone))]
        thread_local! { $visibility static $name: $type = const { $value }; }
        #[cfg(rml_standalone)]
        $visibility static $name: $crate::memory::threads::Only<$type> = $crate::memory::threads::Only($value);
    };
}
pub(crate) use hot_local;

/// A static in place of a thread-local, which saves a register and an instruction at each use.
#[cfg(rml_standalone)]
pub(crate) struct Only<T>(pub(crate) T);

// SAFETY: an executable runs all its rules on one thread, and has no other Rust that makes values.
#[cfg(rml_standalone)]
unsafe impl<T> Sync for Only<T> {}

#[cfg(rml_standalone)]
impl<T> Only<T> {
    #[inline(always)]
    pub(crate) fn with<R>(&self, access: impl FnOnce(&T) -> R) -> R {
        access(&self.0)
    }
}

#[cfg(rml_standalone)]
impl<T> std::ops::Deref for Only<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}
