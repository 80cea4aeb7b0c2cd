//! The `funcon` command, run as a user runs it.

mod browsing;
mod exploring;
mod files;
mod grammars;
mod input;
mod languages;
mod limits;
#[cfg(unix)]
mod manual;
mod repl;
mod running;
mod specs;
mod testing;
mod tracing;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const FUNCON: &str = env!("CARGO_BIN_EXE_funcon");

#[derive(Debug, PartialEq)]
struct Ran {
    code: i32,
    out: String,
    err: String,
}

fn finish(command: &mut Command, stdin: &[u8]) -> Ran {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // A command may rightly end before it has read everything.
    child.stdin.take().unwrap().write_all(stdin).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().expect("an exit, not a signal"), out, err }
}

fn funcon_given(args: &[&str], stdin: &[u8]) -> Ran {
    finish(Command::new(FUNCON).args(args).env_remove("CLICOLOR_FORCE"), stdin)
}

fn funcon(args: &[&str]) -> Ran {
    funcon_given(args, b"")
}

impl Ran {
    /// What a command that succeeded printed.
    #[track_caller]
    fn printed(self) -> String {
        assert_eq!((self.code, &*self.err), (0, ""), "{}", self.out);
        self.out
    }

    /// The first line of the error of a command that failed.
    #[track_caller]
    fn error(&self) -> &str {
        assert_eq!(self.code, 2, "{self:?}");
        self.err.lines().next().and_then(|line| line.strip_prefix("error: ")).expect(&self.err)
    }
}

/// An empty folder of a test's own.
struct Folder(PathBuf);

impl Folder {
    fn new(name: &str) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("cli").join(name);
        std::fs::remove_dir_all(&path).ok();
        std::fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path.to_str().unwrap().to_owned()
    }
}
