//! How many threads the writer starts. The test has a process to itself, so that it can count them.

#![cfg(target_os = "linux")]

use std::ops::ControlFlow;

use zipwright::{WriteOptions, Writer};

fn threads_alive() -> usize {
    std::fs::read_dir("/proc/self/task").unwrap().count()
}

#[test]
fn the_thread_count_includes_the_caller() {
    let before = threads_alive();
    for threads in [1, 3] {
        let mut options = WriteOptions::default();
        options.threads = threads;
        let mut writer = Writer::new(Vec::new(), options).unwrap();
        let (counts, seen) = std::sync::mpsc::channel();
        writer.on_progress(move |_| {
            counts.send(threads_alive() - before).unwrap();
            ControlFlow::Continue(())
        });
        writer.add_bytes("a", &vec![0; 4 << 20]).unwrap();
        assert_eq!(seen.try_iter().max(), Some(threads - 1));
    }
}
