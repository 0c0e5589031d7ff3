//! Writes the workbench as a folder of static files, which any web host can serve.
//!
//! usage: cargo run --manifest-path bindings/wasm/Cargo.toml -- FOLDER

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";

fn main() -> Result<()> {
    let arguments: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let site = match &arguments[..] {
        [site] if !site.to_string_lossy().starts_with('-') => site,
        _ => bail!("give the folder to write, and nothing else"),
    };
    let binding = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let root = binding.join("../..");
    let module = compile(&binding)?;
    copy(&root.join("src/app/workbench/page"), site)?;
    // This goes over the page's own transport.
    copy(&binding.join("page"), site)?;
    write_module(&module, site)?;
    write_grammars(&root.join("lexicon"), site)?;
    for notice in ["LICENSE-APACHE", "LICENSE-MIT", "NOTICE"] {
        fs::copy(root.join(notice), site.join(notice)).context(notice)?;
    }
    println!("The workbench is in {}.", site.display());
    Ok(())
}

/// Compiles tacg with no grammar built in, and gives the path of the module.
fn compile(binding: &Path) -> Result<PathBuf> {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(binding.join("target"), PathBuf::from);
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--locked", "--release", "--package", "tacg-wasm"])
        .args(["--target", TARGET, "--manifest-path"])
        .arg(binding.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(&target)
        .env("TACG_BUNDLED", "")
        .status()
        .context("cannot run cargo")?;
    ensure!(
        status.success(),
        "tacg did not compile; if the target is missing, run `rustup target add {TARGET}`"
    );
    Ok(target.join(TARGET).join("release/tacg_wasm.wasm"))
}

fn write_module(module: &Path, site: &Path) -> Result<()> {
    let mut output = Bindgen::new()
        .input_path(module)
        .out_name("tacg")
        .web(true)?
        .remove_name_section(true)
        .generate_output()?;
    fs::write(site.join("tacg.js"), output.js())?;
    let file = fs::File::create(site.join("tacg.wasm.gz"))?;
    let mut packed = GzEncoder::new(file, Compression::best());
    packed.write_all(&output.wasm_mut().emit_wasm())?;
    packed.finish()?;
    Ok(())
}

/// One file a grammar, so that each is fetched only when it is chosen.
fn write_grammars(lexicon: &Path, site: &Path) -> Result<()> {
    let mut grammars: BTreeMap<String, BTreeMap<String, String>> = BTreeMap::new();
    for file in files(lexicon)? {
        let parts = file.strip_prefix(lexicon)?.iter();
        let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
        let texts = grammars.entry(parts[0].to_string()).or_default();
        texts.insert(parts.join("/"), fs::read_to_string(&file)?);
    }
    grammars.retain(|name, texts| texts.contains_key(&format!("{name}/main.tacg")));
    fs::create_dir_all(site.join("lexicon"))?;
    for (name, texts) in &grammars {
        let file = site.join(format!("lexicon/{name}.json"));
        fs::write(file, serde_json::to_string(texts)?)?;
    }
    let names = serde_json::to_string(&Vec::from_iter(grammars.keys()))?;
    let module = format!("export const GRAMMARS = {names};\n");
    Ok(fs::write(site.join("grammars.js"), module)?)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    for file in files(from)? {
        let copy = to.join(file.strip_prefix(from)?);
        let written =
            fs::create_dir_all(copy.with_file_name("")).and_then(|()| fs::copy(&file, &copy));
        written.with_context(|| format!("cannot write {}", copy.display()))?;
    }
    Ok(())
}

/// All the files in a folder and below it.
fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files(&path)?);
        } else {
            found.push(path);
        }
    }
    Ok(found)
}
