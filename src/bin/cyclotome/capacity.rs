//! Refusing work that cannot fit in memory, before any of it is done.

use num_bigint::BigUint;
use std::fs;
use std::path::Path;

/// Work that needs fewer bytes than this is not worth reading the system's limits for.
const ALWAYS_FITS: f64 = 1e7;
/// The bytes of memory that are assumed where the system does not report them: more than any machine has.
const UNKNOWN_MEMORY: f64 = 1e13;

/// Fails if `bytes` exceed the memory of the machine or the container. `what` names the work in the message.
pub fn check(bytes: f64, what: impl FnOnce() -> String) -> Result<(), String> {
    if bytes < ALWAYS_FITS {
        return Ok(());
    }
    let Capacity { machine, container } = Capacity::read(Path::new("/"));
    let limit = if bytes > machine {
        "this machine has".into()
    } else if bytes > container {
        format!("the {} that this container (cgroup) allows", size(container))
    } else {
        return Ok(());
    };
    let about = if bytes.is_finite() { "about " } else { "" };
    Err(format!("{} would need {about}{} of memory, which is more than {limit}", what(), size(bytes)))
}

/// Returns `len`, if a polynomial of that length fits.
pub fn check_terms(len: &BigUint, bytes_per_term: usize) -> Result<usize, String> {
    let terms = log2(len).exp2();
    check(terms * bytes_per_term as f64, || format!("a polynomial of {} terms", roughly(terms)))?;
    Ok(len.try_into().expect("what fits in memory can be counted"))
}

pub fn log2(value: &BigUint) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    ((value >> dropped).iter_u64_digits().next().unwrap_or(0) as f64).log2() + dropped as f64
}

pub fn roughly(count: f64) -> String {
    match count {
        ..1e12 => format!("{count:.0}"),
        f64::INFINITY => "over 1e308".into(),
        _ => format!("{count:.1e}"),
    }
}

fn size(bytes: f64) -> String {
    if bytes < 1e10 { format!("{:.0} MB", bytes / 1e6) } else { format!("{} GB", roughly(bytes / 1e9)) }
}

/// Bytes of memory and swap together.
#[derive(Debug, PartialEq)]
pub struct Capacity {
    pub machine: f64,
    pub container: f64,
}

impl Capacity {
    /// Reads what Linux tells in `proc` and `sys` below `root`.
    pub fn read(root: &Path) -> Self {
        let table = fs::read_to_string(root.join("proc/meminfo")).unwrap_or_default();
        let bytes = |key: &str| {
            let line = table.lines().find_map(|line| line.strip_prefix(key))?;
            Some(1024.0 * line.split_whitespace().next()?.parse::<f64>().ok()?)
        };
        let swap = bytes("SwapTotal:").unwrap_or(0.0);
        let machine = bytes("MemTotal:").map_or(UNKNOWN_MEMORY, |memory| memory + swap).min(isize::MAX as f64);
        let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
        let limits = groups.lines().filter_map(|line| group_limit(&root.join("sys/fs/cgroup"), line, swap));
        Self { machine, container: limits.fold(machine, f64::min) }
    }
}

/// The limit that one `line` of `/proc/self/cgroup` implies, in either version of cgroups.
fn group_limit(mount: &Path, line: &str, swap: f64) -> Option<f64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    // The limits of the groups above hold too, and a container sees its own group as the topmost.
    let least = |mount: &Path, file: &str| {
        let limit = |group| fs::read_to_string(mount.join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(group).ancestors().filter_map(limit).fold(f64::INFINITY, f64::min)
    };
    if controllers.is_empty() {
        return Some(least(mount, "memory.max") + least(mount, "memory.swap.max").min(swap));
    }
    let mount = controllers.split(',').any(|name| name == "memory").then(|| mount.join(controllers))?;
    Some((least(&mount, "memory.limit_in_bytes") + swap).min(least(&mount, "memory.memsw.limit_in_bytes")))
}
