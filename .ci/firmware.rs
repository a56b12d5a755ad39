//! The least firmware that uses ML-KEM's transforms and product. `.ci/package` measures its size, and never runs it.

#![no_std]
#![no_main]

use core::alloc::{GlobalAlloc, Layout};
use core::hint::black_box;

/// Stands in for an allocator, which every firmware chooses for itself. The compiler cannot see that it always fails.
struct Opaque;

#[global_allocator]
static ALLOCATOR: Opaque = Opaque;

// SAFETY: a null pointer reports that no memory is left.
unsafe impl GlobalAlloc for Opaque {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        black_box(core::ptr::null_mut())
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        black_box(block);
    }
}

/// Keeps the message and the code that formats it, as a handler that logs would.
#[panic_handler]
fn panic(reason: &core::panic::PanicInfo) -> ! {
    loop {
        black_box(reason);
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let plan = cyclotome::ntt::Plan::ml_kem();
    loop {
        let [a, b] = &mut black_box([[0; 256]; 2]);
        plan.forward_bit_reversed(a);
        plan.forward_bit_reversed(b);
        plan.pointwise_mul(a, b);
        plan.inverse_bit_reversed(a);
        black_box(a);
    }
}
