//! A sampling profiler unwinds the stack from a signal handler, at any instruction. That fails inside assembly which
//! moves `rsp` or `rbp`, since the unwinding tables do not describe it. `.ci/assembly` runs this with frame pointers too.

#![cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
#![allow(unsafe_code)]

use cyclotome::ntt::WidePlan;
use cyclotome::{Backend, Context};
use std::ffi::{c_int, c_void};
use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

const SAMPLES_PER_CASE: usize = 100;

static SAMPLES: AtomicUsize = AtomicUsize::new(0);
/// The address in the thread's outermost frame, where every backtrace must end.
static OUTERMOST: AtomicUsize = AtomicUsize::new(0);
/// The count of backtraces that ended anywhere else.
static LOST: AtomicUsize = AtomicUsize::new(0);

fn outermost_frame() -> usize {
    let mut frames = [std::ptr::null_mut(); 256];
    // SAFETY: the buffer has the stated length.
    let depth = unsafe { libc::backtrace(frames.as_mut_ptr(), frames.len() as c_int) };
    frames[..depth as usize].last().map_or(0, |frame| frame.addr())
}

unsafe extern "C" {
    /// Returns null unless the unwinding tables cover the byte before `address`.
    safe fn _Unwind_FindEnclosingFunction(address: usize) -> *mut c_void;
}

extern "C" fn take_sample(_: c_int, _: &libc::siginfo_t, interrupted: &libc::ucontext_t) {
    // The linker's stubs for `memcpy` and the like have no tables, so a backtrace ends there, harmlessly.
    if _Unwind_FindEnclosingFunction(interrupted.uc_mcontext.gregs[libc::REG_RIP as usize] as usize + 1).is_null() {
        return;
    }
    LOST.fetch_add(usize::from(outermost_frame() != OUTERMOST.load(SeqCst)), SeqCst);
    SAMPLES.fetch_add(1, SeqCst);
}

/// Repeats `work` while another thread interrupts it. The kernel's profiling timer ticks too seldom for a quick test.
fn profile(name: &str, mut work: impl FnMut()) {
    // The first backtrace also loads the unwinder, which a handler must not do.
    OUTERMOST.store(outermost_frame(), SeqCst);
    SAMPLES.store(0, SeqCst);
    let unfinished = || SAMPLES.load(SeqCst) < SAMPLES_PER_CASE;
    // SAFETY: zeros are a valid action. The handler has the arguments of `SA_SIGINFO`, and only unwinds and counts.
    let worker = unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) =
            (take_sample as *const () as usize, libc::SA_SIGINFO | libc::SA_RESTART);
        assert_eq!(libc::sigaction(libc::SIGPROF, &action, std::ptr::null_mut()), 0);
        libc::pthread_self()
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while unfinished() {
                std::thread::sleep(Duration::from_micros(50));
                // SAFETY: the worker outlives the scope.
                unsafe { libc::pthread_kill(worker, libc::SIGPROF) };
            }
        });
        while unfinished() {
            work();
        }
    });
    assert_eq!(LOST.load(SeqCst), 0, "backtraces lost their way in {name}");
}

#[test]
fn a_profiler_can_unwind_from_any_product() {
    for backend in Backend::available() {
        let mut context = Context::new().with_backend(backend).unwrap().with_threads(1);
        for (long, short) in [(8, 8), (12, 12), (16, 16), (23, 21), (32, 32), (64, 64), (100, 1), (110, 99), (200, 200)]
        {
            let (a, b, mut out) = (vec![!0; long], vec![!1; short], vec![0; long + short]);
            profile(&format!("{long} by {short} limbs on {backend}"), || {
                context.limbs_mul_into(&mut out, black_box(&a), &b).unwrap();
                black_box(context.limbs_square(&a).unwrap());
            });
        }
        let (dividend, divisor) = ([!0; 40], [!1; 20]);
        profile(&format!("a division on {backend}"), || _ = black_box(context.limbs_div_rem(&dividend, &divisor)));
        let (plan, mut data) = (WidePlan::bn254(16).unwrap().with_backend(backend).unwrap(), [[3; 4]; 16]);
        profile(&format!("a wide transform on {backend}"), || plan.forward(&mut data));
    }
}
