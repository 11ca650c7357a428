//! How much memory the system will let this process have.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

/// A search takes up to three threads, and the allocator reserves 64 MB or twice that for each.
const ADDRESS_SPACE_PER_SEARCH: u64 = 512 << 20;

pub(super) static MACHINE: LazyLock<Machine> = LazyLock::new(Machine::inspect);

/// How many threads it makes sense to keep busy: one for each core, or fewer under a tight cap on address space.
pub fn available_threads() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    (MACHINE.address_space / ADDRESS_SPACE_PER_SEARCH).clamp(1, cores as u64) as usize
}

/// In bytes; `u64::MAX` where there is no known limit.
pub(super) struct Machine {
    /// That of the machine, or of the container if it has less.
    pub(super) memory: u64,
    /// What `ulimit -v` and `ulimit -d` allow.
    pub(super) address_space: u64,
}

impl Machine {
    /// Containers and caps are read from Linux's files, which other systems lack.
    fn inspect() -> Machine {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let [groups, caps] =
            ["/proc/self/cgroup", "/proc/self/limits"].map(|it| read_to_string(it).unwrap_or_default());
        let installed = Some(system.total_memory()).filter(|&bytes| bytes > 0);
        let memory = group_limits(&groups, Path::new("/sys/fs/cgroup")).chain(installed).min();
        Machine { memory: memory.unwrap_or(u64::MAX), address_space: address_caps(&caps).min().unwrap_or(u64::MAX) }
    }
}

/// The limits of the process's control groups and of those around them. `sysinfo` reads only the outermost.
///
/// Past `memory.high` a process is not killed, but slowed until it all but stands still.
fn group_limits(groups: &str, root: &Path) -> impl Iterator<Item = u64> {
    let memberships = groups.lines().filter_map(|line| match line.split_once(':')?.1.split_once(":/")? {
        ("", group) => Some(("", group, &["memory.max", "memory.high"][..])),
        ("memory", group) => Some(("memory", group, &["memory.limit_in_bytes"][..])),
        _ => None,
    });
    let files = memberships.flat_map(move |(mount, group, names)| {
        let folders = Path::new(group).ancestors().map(move |group| root.join(mount).join(group));
        folders.flat_map(move |folder| names.iter().map(move |name| folder.join(name)))
    });
    files.filter_map(|file| read_to_string(file).ok()?.trim().parse().ok())
}

fn address_caps(caps: &str) -> impl Iterator<Item = u64> {
    let values =
        caps.lines().filter_map(|line| line.strip_prefix("Max address space").or(line.strip_prefix("Max data size")));
    values.filter_map(|soft_and_hard| soft_and_hard.split_whitespace().next()?.parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_limited_by_those_around_it() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("a/b/memory.max", "max\n"),
            ("a/b/memory.high", "500\n"),
            ("a/memory.max", "700\n"),
            ("a/memory.high", "max\n"),
            ("memory.high", "600\n"),
            ("memory/memory.limit_in_bytes", "900"),
        ];
        for (file, limit) in files {
            let path = root.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        let limits: Vec<u64> = group_limits("5:cpu:/a\n4:memory:/docker/1\n0::/a/b\n", root.path()).collect();
        assert_eq!(limits, [900, 500, 700, 600]);
    }

    #[test]
    fn the_soft_cap_counts() {
        let caps =
            "Max data size   unlimited  unlimited  bytes\nMax stack size  8 9  bytes\nMax address space  20  30  bytes";
        assert_eq!(address_caps(caps).collect::<Vec<_>>(), [20]);
    }
}
