//! Recursion whose depth the input decides, which must not overflow the stack.

use std::cell::Cell;

/// How much stack a level may count on, and how much is added when there is less.
const NEEDED: usize = 256 << 10;
const ADDED: usize = 8 << 20;

/// In place of an address that has not been worked out yet.
const UNKNOWN: usize = usize::MAX;

thread_local! {
    /// Above this address there is stack enough. Comparing with it is quicker than asking `stacker`.
    static LOWEST: Cell<usize> = const { Cell::new(UNKNOWN) };
}

/// Runs one level of a recursion, on more stack if need be.
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    if address() > LOWEST.get() {
        return level();
    }
    let mut level = Some(level);
    let mut result = None;
    on_enough_stack(&mut || result = level.take().map(|level| level()));
    result.expect("the level has been run")
}

/// About where the stack ends now. It grows downwards.
#[inline(always)]
fn address() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(&local).addr()
}

#[cold]
#[inline(never)]
fn on_enough_stack(level: &mut dyn FnMut()) {
    match stacker::remaining_stack().and_then(|left| left.checked_sub(NEEDED)) {
        Some(spare) => {
            LOWEST.set(address().saturating_sub(spare));
            level();
        }
        None => {
            let _earlier = Restore(LOWEST.replace(UNKNOWN));
            stacker::grow(ADDED, level);
        }
    }
}

/// Puts the address back once the added stack is left, even by a panic.
struct Restore(usize);

impl Drop for Restore {
    fn drop(&mut self) {
        LOWEST.set(self.0);
    }
}

#[cfg(test)]
mod tests {
    use super::deep;

    fn depth(levels: usize) -> usize {
        let room = std::hint::black_box([1_u8; 1_024]);
        match levels {
            0 => 0,
            _ => deep(|| depth(levels - 1)) + usize::from(room[levels % 1_024]),
        }
    }

    #[test]
    fn recursion_goes_on_past_the_stack_again_and_again() {
        for _ in 0..3 {
            assert_eq!(depth(30_000), 30_000);
        }
    }
}
