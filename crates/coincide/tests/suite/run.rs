//! Running the command.

use std::path::{Path, PathBuf};

use serde_json::Value;

pub struct Outcome {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    pub fn records(&self) -> Vec<Value> {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub fn coincide_in(folder: &Path, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_coincide"));
    command.current_dir(folder).args(arguments.split_whitespace()).write_stdin(input.as_ref());
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Outcome { code: output.status.code().unwrap(), out, err }
}

pub fn coincide(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    coincide_in(&root(), arguments, input)
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}
