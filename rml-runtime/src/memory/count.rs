//! The count of owners with which a cell starts.

use std::cell::Cell;

/// The first word of every cell: how many owners it has besides one, above sixteen bits for a note.
///
/// Counting from zero in the high bits makes the borrow of a subtraction the test for the last owner.
#[repr(C, align(8))]
pub(crate) struct Count(Cell<u64>);

const OWNER: u64 = 1 << u16::BITS;

#[cold]
extern "C" fn too_many_owners() -> ! {
    // A jump does not leave the stack as a call would, so this must not use it.
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the instruction only traps.
    unsafe {
        std::arch::asm!("ud2", options(noreturn, nomem, nostack))
    }
    #[cfg(not(target_arch = "x86_64"))]
    std::process::abort()
}

impl Count {
    pub(crate) const fn one() -> Self {
        Self(Cell::new(0))
    }

    #[inline(always)]
    pub(crate) fn is_one(&self) -> bool {
        self.0.get() < OWNER
    }

    /// No memory holds 2^48 owners, but an optimised loop could forget that many at once. Only
    /// hand-written Rust can forget one, and an executable has none.
    #[inline(always)]
    pub(crate) fn increment(&self) {
        if cfg!(rml_standalone) {
            return self.0.set(self.0.get().wrapping_add(OWNER));
        }
        // As one operation, it lets LLVM merge the arms of an enum's `clone`, and inline that.
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        // SAFETY: it writes only to the `Cell`, and leaves only for a function that never returns.
        unsafe {
            std::arch::asm!(
                "add qword ptr [{count}], {owner}",
                "jc {abort}",
                count = in(reg) self.0.as_ptr(),
                owner = const OWNER,
                abort = sym too_many_owners,
                options(nostack),
            );
        }
        #[cfg(not(all(target_arch = "x86_64", target_pointer_width = "64")))]
        self.0.set(self.0.get().checked_add(OWNER).unwrap_or_else(|| too_many_owners()));
    }

    /// Takes away an owner, and tells whether it was the last.
    #[inline(always)]
    pub(crate) fn decrement(&self) -> bool {
        let (count, was_last) = self.0.get().overflowing_sub(OWNER);
        self.0.set(count);
        was_last
    }

    #[inline(always)]
    pub(crate) fn note(&self) -> u16 {
        self.0.get() as u16
    }

    #[inline(always)]
    pub(crate) fn set_note(&self, note: u16) {
        self.0.set(self.0.get() & !(OWNER - 1) | u64::from(note));
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;

    use super::*;

    #[test]
    fn one_owner_too_many_aborts() {
        if std::env::var_os("RML_TEST_WRAPS").is_some() {
            return Count(Cell::new(!(OWNER - 1))).increment();
        }
        let mut again = Command::new(std::env::current_exe().unwrap());
        let ran = again.arg("one_owner_too_many").env("RML_TEST_WRAPS", "").output().unwrap();
        assert!(ran.status.signal().is_some(), "{ran:?}");
    }
}
