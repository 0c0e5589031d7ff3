//! Lists the files of the bundled grammars, so that they are compiled in.
//!
//! `TACG_BUNDLED` may name the grammars to take, with commas between them; if it is empty, none is
//! taken. A build that must be small sets it, and gives the others to `Loader::resolver`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=lexicon");
    println!("cargo::rerun-if-env-changed=TACG_BUNDLED");
    let chosen = env::var("TACG_BUNDLED").ok();
    let is_chosen = |path: &str| {
        let grammar = path.split('/').next();
        chosen
            .as_ref()
            .is_none_or(|chosen| chosen.split(',').any(|name| Some(name.trim()) == grammar))
    };
    let mut paths = Vec::new();
    gather(Path::new("lexicon"), "", &mut paths)?;
    paths.sort();
    let mut table = String::from("&[\n");
    for path in paths.iter().filter(|path| is_chosen(path)) {
        let text =
            format!(r#"include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/lexicon/", {path:?}))"#);
        let _ = writeln!(table, "({path:?}, {text}),");
    }
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(folder.join("bundled.rs"), table + "]")
}

/// Adds the text files under a folder, each as `prefix` and its path from there.
fn gather(folder: &Path, prefix: &str, paths: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.starts_with('.') {
            continue;
        }
        if entry.path().is_dir() {
            gather(&entry.path(), &format!("{prefix}{name}/"), paths)?;
        } else if fs::read_to_string(entry.path()).is_ok() {
            paths.push(format!("{prefix}{name}"));
        }
    }
    Ok(())
}
