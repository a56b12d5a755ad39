//! The limits on memory, read from a made-up `/proc` and `/sys`.

#[allow(dead_code)]
#[path = "../../src/bin/cyclotome/capacity.rs"]
mod source;

use source::Capacity;
use std::fs;

/// A machine with 1024000 bytes of memory and 2048 of swap.
fn capacity(groups: &str, limits: &[(&str, &str)]) -> Capacity {
    let root = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, format!("{text}\n")).unwrap();
    };
    write("proc/meminfo", "MemTotal: 1000 kB\nSwapTotal: 2 kB");
    write("proc/self/cgroup", groups);
    limits.iter().for_each(|(name, limit)| write(&format!("sys/fs/cgroup/{name}"), limit));
    Capacity::read(root.path())
}

#[test]
fn the_least_limit_of_a_container_holds() {
    let machine = 1026048.0;
    for (groups, limits, container) in [
        ("0::/", &[("memory.max", "max")][..], machine),
        ("0::/", &[("memory.max", "5000")], 7048.0),
        ("0::/a/b", &[("a/b/memory.max", "9000"), ("a/memory.max", "5000"), ("a/b/memory.swap.max", "0")], 5000.0),
        ("5:cpu:/\n4:memory:/docker/unseen", &[("memory/memory.limit_in_bytes", "5000")], 7048.0),
        ("4:memory:/a", &[("memory/a/memory.memsw.limit_in_bytes", "6000")], 6000.0),
        ("4:memory:/", &[("memory/memory.limit_in_bytes", "9223372036854771712")], machine),
    ] {
        assert_eq!(capacity(groups, limits), Capacity { machine, container }, "{groups}");
    }
}
