//! Times whole processes in a scratch folder.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const PIPPIN: &str = env!("CARGO_BIN_EXE_pippin");

/// On shared cores, the median of fewer runs depends on which of them met a busy neighbour.
const ROUNDS: usize = 15;

pub struct Bench(tempfile::TempDir);

pub struct Timed {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// One run, with the file `stdin` as its input if there is such a file.
    pub fn once(&self, program: impl AsRef<Path>, arguments: &str) -> Timed {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0).args(arguments.split_whitespace()).stderr(Stdio::null());
        command.stdin(File::open(self.path("stdin")).map_or(Stdio::null(), Stdio::from));
        command.stdout(File::create(self.path("stdout")).unwrap());
        let start = Instant::now();
        let usage = command.spawn().unwrap().wait4().unwrap().rusage;
        let seconds = start.elapsed().as_secs_f64();
        Timed {
            seconds,
            megabytes: usage.maxrss as f64 / 1e6,
            output: fs::read_to_string(self.path("stdout")).unwrap(),
        }
    }

    /// The median run of each command. They take turns, so that noise falls on all alike.
    /// Each must print what is expected of it.
    pub fn race<const N: usize>(&self, commands: [(&Path, &str, &str); N]) -> [Timed; N] {
        let mut runs = [(); N].map(|()| Vec::new());
        for _ in 0..ROUNDS {
            for ((program, arguments, expected), runs) in commands.iter().zip(&mut runs) {
                let timed = self.once(program, arguments);
                assert!(
                    timed.output.contains(expected),
                    "{} {arguments} printed\n{}",
                    program.display(),
                    timed.output
                );
                runs.push(timed);
            }
        }
        runs.map(|mut runs| {
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            runs.swap_remove(ROUNDS / 2)
        })
    }
}
