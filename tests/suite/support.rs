//! Running the binary in a scratch folder.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, document, range, within};

pub(crate) const FIXITY: &str = env!("CARGO_BIN_EXE_fixity");

pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A path with this system's separator.
pub(crate) fn native(path: &str) -> String {
    path.replace('/', std::path::MAIN_SEPARATOR_STR)
}

/// A drive is spelled as VS Code does it, which is not how the server would by itself.
pub(crate) fn file_uri(path: &Path) -> String {
    let path = path.to_str().unwrap();
    match path.split_once(':').filter(|_| cfg!(windows)) {
        Some((drive, rest)) => {
            format!("file:///{}%3A{}", drive.to_lowercase(), rest.replace('\\', "/"))
        }
        None => format!("file://{path}"),
    }
}

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::Builder::new().prefix("fixity").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        let real = self.0.path().canonicalize().unwrap();
        Path::new(real.to_str().unwrap().trim_start_matches(r"\\?\")).join(native(name))
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        file_uri(&self.path(name))
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        run(Command::new(FIXITY).args(arguments).current_dir(self.path("")), "")
    }

    /// The diagnostics of a file, each as `line:column severity code`.
    pub(crate) fn findings(&self, name: &str) -> Vec<String> {
        let run = self.run(&["check", "--format", "json", name]);
        assert!(run.status < 2, "{}", run.stderr);
        let brief = |it: Value| {
            format!("{}:{} {} {}", it["line"], it["column"], it["severity"], it["code"])
                .replace('"', "")
        };
        run.json().into_iter().map(brief).collect()
    }
}

impl Run {
    pub(crate) fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

pub(crate) fn run(command: &mut Command, input: &str) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        status: output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}")),
        stdout,
        stderr,
    }
}

pub(crate) fn fixity(arguments: &[&str], input: &str) -> Run {
    run(Command::new(FIXITY).args(arguments), input)
}

pub(crate) fn unstarted_server() -> Client {
    Client::spawn(Command::new(FIXITY).arg("lsp"))
}

pub(crate) fn server(capabilities: Value) -> Client {
    let mut client = unstarted_server();
    client.initialize(json!({ "capabilities": capabilities }));
    client
}

pub(crate) fn codes(diagnostics: &Value) -> Vec<&str> {
    diagnostics.as_array().unwrap().iter().map(|it| it["code"].as_str().unwrap()).collect()
}

impl Client {
    pub(crate) fn pushed(&mut self, uri: &str, version: i64) -> Value {
        let is_it = |it: &Value| it["params"]["uri"] == uri && it["params"]["version"] == version;
        self.wait_for(is_it)["params"]["diagnostics"].take()
    }

    /// Waits for a push whose diagnostics have exactly these codes.
    pub(crate) fn await_codes(&mut self, uri: &str, wanted: &[&str]) {
        self.wait_for(|it| {
            it["params"]["uri"] == uri && codes(&it["params"]["diagnostics"]) == wanted
        });
        self.unread.retain(|it| it["params"]["uri"] != uri);
    }

    pub(crate) fn pulled(&mut self, uri: &str) -> Value {
        self.request("textDocument/diagnostic", document(uri))["items"].take()
    }

    pub(crate) fn hint_labels(&mut self, uri: &str) -> Vec<String> {
        let hints =
            self.request("textDocument/inlayHint", within(uri, range((0, 0), (1_000_000, 0))));
        hints
            .as_array()
            .unwrap()
            .iter()
            .map(|it| it["label"].as_str().unwrap().to_owned())
            .collect()
    }

    pub(crate) fn error_of(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        self.response(id)["error"].take()
    }
}
