//! A folder of samples in which shell command lines run, with Debian's tools or with ours.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs, os};

use tempfile::TempDir;
use zipwright::{Archive, OpenOptions, Password};

use crate::support::command::PROGRAM;
use crate::support::{peer, reference};

const COMMANDS: &[&str] = &["unzip", "zipinfo", "funzip", "zip", "pkzip", "pkunzip"];

/// The folder of samples. It is made once a run, beside the links that give our tools their names.
static SAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    if home().exists() {
        fs::remove_dir_all(home()).unwrap();
    }
    let [links, samples] = ["links", "samples"].map(|name| home().join(name));
    [&links, &samples].into_iter().for_each(|folder| fs::create_dir_all(folder).unwrap());
    for name in COMMANDS {
        os::unix::fs::symlink(PROGRAM, links.join(name)).unwrap();
    }
    peer::run(&mut shell(Tools::Debian, include_str!("fixture.sh"), &samples));
    samples
});

#[derive(Clone, Copy)]
pub enum Tools {
    Debian,
    Ours,
}

pub struct Bench(TempDir);

/// A command line that has run, and the copy of the samples that it ran in.
pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub code: i32,
    pub folder: PathBuf,
}

impl Bench {
    /// `None` where a tool is missing.
    pub fn new() -> Option<Self> {
        for tool in ["zip", "unzip", "zipinfo", "funzip", "python3", "setsid"] {
            peer::tool(tool)?;
        }
        LazyLock::force(&SAMPLES);
        Some(Self(tempfile::tempdir().unwrap()))
    }

    /// Runs `line` in a new copy of the samples.
    pub fn run(&self, tools: Tools, line: &str) -> Run {
        let folder = tempfile::tempdir_in(self.0.path()).unwrap().keep();
        let script = format!("cp -a \"$SAMPLES/.\" . || exit 99\n{line}");
        let output = shell(tools, &script, &folder).env("SAMPLES", &*SAMPLES).output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Run { stdout, stderr, code: output.status.code().unwrap(), folder }
    }

    /// Runs `line` with our tools. It must exit with `code`.
    #[track_caller]
    pub fn ours(&self, code: i32, line: &str) -> Run {
        let run = self.run(Tools::Ours, line);
        assert_eq!(run.code, code, "{line}\n{}{}", run.stdout, run.stderr);
        run
    }

    /// As [`Self::ours`], and standard error must name `subject`.
    #[track_caller]
    pub fn complains(&self, code: i32, line: &str, subject: &str) -> Run {
        let run = self.ours(code, line);
        assert!(run.stderr.contains(subject), "{line}\n{}", run.stderr);
        run
    }
}

/// A shell with no terminal to ask at. `debian COMMAND` always runs Debian's.
fn shell(tools: Tools, script: &str, folder: &Path) -> Command {
    let system = env::var_os("PATH").unwrap();
    let path = match tools {
        Tools::Debian => system.clone(),
        Tools::Ours => OsString::from_iter([home().join("links:").into(), system.clone()]),
    };
    let prelude = r#"umask 022; debian() { PATH=$SYSTEM_PATH "$@"; }"#;
    let mut command = Command::new("setsid");
    command.args(["--wait", "sh", "-c", &format!("{prelude}\n{script}")]);
    command.current_dir(folder).stdin(Stdio::null()).env_clear();
    command.env("PATH", path).env("SYSTEM_PATH", system).env("ZIPWRIGHT", PROGRAM);
    command.env("REFERENCE", reference::path("")).env("LC_ALL", "C.UTF-8");
    command.env("ON_TERMINAL", crate::support::project_path("tests/cli/on_terminal.py"));
    command.env("TZ", "EST5");
    command
}

fn home() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("legacy")
}

impl Run {
    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.folder.join(path)).unwrap()).into_owned()
    }

    pub fn has(&self, path: &str) -> bool {
        self.folder.join(path).symlink_metadata().is_ok()
    }
}

/// What an archive in the folder holds.
impl Run {
    #[track_caller]
    pub fn archive(&self, path: &str) -> Archive {
        OpenOptions::new().password(Password::text("pw")).open(self.folder.join(path)).unwrap()
    }

    /// The names of its entries, with spaces between them.
    #[track_caller]
    pub fn names(&self, path: &str) -> String {
        Vec::from_iter(self.archive(path).entries().map(|entry| entry.name().into_owned()))
            .join(" ")
    }
}
